#include "core/io/camera_path.h"
#include "tests/app/commands.h"
#include "tests/support/street_scene.h"

namespace sightline::test {
namespace {

TEST(PathCommand, PrintsAFlightThatOtherCommandsFollow) {
  const ScratchFolder folder;
  const std::string scene = street::write(folder);
  const Outcome whole = runSightline({"path", scene, "--fly"});
  ASSERT_EQ(whole.status, 0) << whole.err;
  const std::vector<Camera> flight = readCameraPath(folder.write("whole.path", whole.out));
  ASSERT_EQ(flight.size(), 1200U);
  EXPECT_GT(flight.back().eye.y, 25) << "the terrace is 11.5 m high";
  EXPECT_THAT(whole.out, testing::StartsWith(runSightline({"path", scene, "--frames", "1"}).out));

  const std::string start = runSightline({"path", scene, "--fly", "--frames", "7"}).out;
  EXPECT_THAT(whole.out, testing::StartsWith(start));
  EXPECT_EQ(
      jsonLinesOf({"cull", scene, "--culler", "frustum", "--json", "--path", folder.write("start.path", start)}).size(),
      7U);
  expectRefusal({"path", scene, "--fly", "--frames", "0"}, testing::HasSubstr("--frames: must be at least 1"));
}

}  // namespace
}  // namespace sightline::test
