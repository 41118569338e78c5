#include <gmock/gmock.h>

#include "tests/app/commands.h"

namespace sightline::test {
namespace {

using testing::HasSubstr;

class Usage : public testing::Test {
 protected:
  /// Runs a shell line, in which $0 is the program and $1 the scene.
  Outcome shell(const std::string& line) const {
    return Process({"sh", "-c", line, sightlineExecutable(), scene}).wait();
  }

  ScratchFolder folder;
  std::string scene = folder.write("sail.obj", "v 0 0 0\nv 1 0 0\nv 0 2 1\nf 1 2 3\n");
};

TEST_F(Usage, AMistypedOrMisplacedCommandIsNamed) {
  expectRefusal({"inf", scene}, HasSubstr("inf: there is no such command or file"));
  expectRefusal({"--json", "info", scene}, HasSubstr("info: the command must come first"));
  EXPECT_THAT(runSightline({"help", "bake"}).out, HasSubstr("--region"));
}

TEST_F(Usage, ValuesAreTakenAsWritten) {
  EXPECT_EQ(std::ranges::count(runSightline({"path", scene, "--frames", "010"}).out, '\n'), 10);
  expectRefusal({"cull", scene, "--path", ""}, HasSubstr("--path: the value is empty"));
}

TEST_F(Usage, AFullOutputIsAnError) {
  for (const std::string words : {"--help", R"(info "$1")", R"(path "$1")"})
    expectRefusal(shell(R"("$0" )" + words + " > /dev/full"), HasSubstr("standard output: No space left"));
}

TEST_F(Usage, APipeGetsNothingButTheFile) {
  for (const std::string command : {R"("$0" export "$1")", R"("$0" bake "$1" --camera "0 0 5 0 0 0 60")"}) {
    ASSERT_EQ(shell(command + R"( -o "$1.glb")").status, 0);
    EXPECT_EQ(shell(command + " -o /dev/stdout | cat").out, folder.read("sail.obj.glb")) << command;
  }
}

}  // namespace
}  // namespace sightline::test
