#include <gmock/gmock.h>

#include "tests/window/street_view.h"

namespace sightline::test {
namespace {

using FlyingWindowTest = StreetViewTest;

DVec3 eyeIn(const State& state) { return {state["eye"][0], state["eye"][1], state["eye"][2]}; }

TEST_F(FlyingWindowTest, OrbitsZoomsFliesAndReturnsToABookmarkInTheNextRun) {
  constexpr DVec3 kAheadOnTerrace(0, 1.7, street::kTerraceFront);
  const auto distanceIn = [&](const State& state) { return glm::distance(eyeIn(state), kAheadOnTerrace); };
  std::vector<std::string> arguments = streetView();
  arguments.insert(arguments.end(), {"--settings", folder.write("settings", "hint-seen = on")});
  DVec3 marked(0);
  {
    RunningViewer viewer(folder, arguments);
    viewer.pointAt(640, 360);
    RunningViewer::send({"keydown", "ctrl", "click", "4", "keyup", "ctrl"});
    viewer.awaitThat([&](const State& state) { return std::abs(distanceIn(state) - 16) < 0.01; });
    RunningViewer::send({"mousedown", "2", "mousemove_relative", "100", "80", "mouseup", "2", "key", "b"});
    const State orbited = viewer.await(R"({"bookmarks": ["View 1"], "walking": false})");
    marked = eyeIn(orbited);
    EXPECT_NEAR(distanceIn(orbited), 16, 0.01);
    EXPECT_GT(marked.y, 6);

    key("Home");
    viewer.await(R"({"eye": [0, 1.7, 10], "walking": true, "flight": false})");
    RunningViewer::send({"key", "g", "key", "space"});
    viewer.await(R"({"touring": true, "flight": true})");
    viewer.awaitThat([](const State& state) { return state["path_position"] > 60 && eyeIn(state).y > 3; });
    key("ctrl+q");
    EXPECT_EQ(viewer.wait().status, 0);
  }
  const RunningViewer viewer(folder, arguments);
  key("n");
  viewer.awaitThat([&](const State& state) { return eyeIn(state) == marked; });
}

}  // namespace
}  // namespace sightline::test
