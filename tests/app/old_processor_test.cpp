#include <gmock/gmock.h>

#include <regex>

#include "tests/support/process.h"
#include "tests/support/street_scene.h"

// The sanitizers reserve more address space than the emulator can map.
#if defined(__x86_64__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

namespace sightline::test {
namespace {

/// Runs the program on QEMU's plainest x86-64, where anything after SSE3 is an illegal instruction.
class OldProcessor : public testing::Test {
 protected:
  static Outcome emulate(std::vector<std::string> words) {
    words.insert(words.begin(), {"qemu-x86_64", "-cpu", "qemu64", sightlineExecutable()});
    return Process(std::move(words)).wait();
  }

  static void expectSameAnswer(const std::vector<std::string>& words) {
    const auto untimed = [](const Outcome& outcome) {
      EXPECT_EQ(outcome.status, 0) << outcome.err;
      return std::regex_replace(outcome.out, std::regex(R"(ms": ?[-+.e0-9]+)"), "");
    };
    EXPECT_EQ(untimed(emulate(words)), untimed(runSightline(words)));
  }

  ScratchFolder folder;
  std::string scene = street::write(folder);
};

TEST_F(OldProcessor, BakesTheSameBytes) {
  ASSERT_EQ(runSightline({"bake", scene, "--camera", street::kCamera, "-o", folder.path("new.pvs")}).status, 0);
  ASSERT_EQ(emulate({"bake", scene, "--camera", street::kCamera, "-o", folder.path("old.pvs")}).status, 0);
  EXPECT_EQ(folder.read("old.pvs"), folder.read("new.pvs"));
}

TEST_F(OldProcessor, CullsAndQueriesAlike) {
  for (const char* culler : {"incremental", "zone"})
    expectSameAnswer({"cull", scene, "--camera", street::kCamera, "--culler", culler});
  expectSameAnswer({"query", scene, "--pairs", folder.write("pairs", "0 1 9 1 2 10 0 1 -40 1 2 -39\n")});
}

}  // namespace
}  // namespace sightline::test

#endif
