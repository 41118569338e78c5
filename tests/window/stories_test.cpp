#include <gmock/gmock.h>

#include "core/io/camera_path.h"
#include "core/support/files.h"
#include "tests/support/eventually.h"
#include "tests/window/street_view.h"

namespace sightline::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

/// The menu bar's entries, and the rows of an open menu.
constexpr int kMenuY = 11;
constexpr int kFileMenuX = 25;
constexpr int kPathMenuX = 105;
constexpr int kLoadPathY = 88;
constexpr int kSavePathY = 109;
constexpr int kRecentY = 82;

bool hasNotice(const State& state, const std::string& text) {
  return state["notices"].dump().find(text) != std::string::npos;
}

using StoryTest = StreetViewTest;

TEST_F(StoryTest, RecordsSavesAndReplaysAPath) {
  State stopped;
  {
    RunningViewer viewer(folder, streetView());
    key("r");
    viewer.await(R"({"recording": true})");
    RunningViewer::send({"keydown", "w"});
    viewer.awaitThat([](const State& state) { return state["eye"][2] < street::kTerraceFront + 0.5; });
    RunningViewer::send({"keyup", "w", "key", "r"});
    stopped = viewer.await(R"({"recording": false, "idle": true})");

    key("ctrl+q");
    viewer.await(R"({"asking": true})");
    key("Escape");
    viewer.click(kPathMenuX, kMenuY);
    viewer.click(kPathMenuX + 20, kSavePathY);
    viewer.answerDialog("Save", folder.path("my walk.path"));
    viewer.awaitThat([](const State& state) { return hasNotice(state, "my walk.path"); });
    key("ctrl+q");
    EXPECT_EQ(viewer.wait().status, 0);
  }
  const std::vector<Camera> path = readCameraPath(folder.path("my walk.path"));
  EXPECT_NEAR(path.front().eye.z, parseCamera(street::kCamera, "test").eye.z, 1e-3);
  // A recording has sixty cameras a second, so it may end one stride short.
  EXPECT_NEAR(path.back().eye.z, stopped["eye"][2].get<double>(), stopped["speed"].get<double>() / 60 + 1e-3);

  const RunningViewer viewer(folder, streetView());
  viewer.click(kPathMenuX, kMenuY);
  viewer.click(kPathMenuX + 20, kLoadPathY);
  viewer.answerDialog("path", folder.path("my walk.path"));
  viewer.awaitThat([&](const State& state) { return state["path_length"] == path.size(); });
  key("space");
  viewer.await(R"({"touring": true})");
  EXPECT_TRUE(eventually(
      [&] { return viewer.hasBeen([](const State& state) { return state["eye"][2] < street::kTerraceFront + 1; }); }));
}

TEST_F(StoryTest, KeepsTheSceneWhenAFileIsBroken) {
  const RunningViewer viewer(folder, streetView());
  key("ctrl+o");
  viewer.answerDialog("Open a scene",
                      folder.write("100%s ##broken.gltf", R"({"asset": {"version": "2.0"}, "nodes": [)"));
  const State state = viewer.awaitThat([](const State& now) { return hasNotice(now, "100%s ##broken.gltf"); });
  EXPECT_EQ(state["scene"], "street.gltf");
  key("2");
  viewer.await(R"({"culler": "frustum", "objects": 3, "loading": false})");
}

TEST_F(StoryTest, OpensAnotherSceneWhileABakeIsRunning) {
  folder.write("settings", "page = bake\nhint-seen = on\ntraffic = off\n");
  RunningViewer viewer(folder, {"demo:city", "--settings", "settings", "--frame-budget", "1"});
  // The right half of the bake page holds no other button.
  int y = 440;
  EXPECT_TRUE(eventually([&] {
    viewer.click(220, y = y > 380 ? y - 12 : 440);
    return viewer.hasBeen([](const State& state) { return state.value("baking", false); });
  }));
  viewer.await(R"({"baking": true})");
  key("ctrl+o");
  viewer.answerDialog("Open a scene", street::write(folder));
  viewer.await(R"({"scene": "street.gltf", "baking": false, "fallback": false})");
  key("ctrl+q");
  EXPECT_EQ(viewer.wait().status, 0);
  EXPECT_FALSE(fileExists(folder.path("city.pvs")));
}

TEST_F(StoryTest, RemembersTheWindowThePanelsAndRecentFiles) {
  {
    RunningViewer viewer(folder, {street::write(folder), "--settings", "settings"});
    viewer.await(R"({"hint": true, "map": false})");
    viewer.resize(1024, 640);
    RunningViewer::send({"key", "Escape", "key", "m", "key", "5"});
    viewer.await(R"({"hint": false, "map": true, "culler": "zone"})");
    key("ctrl+q");
    EXPECT_EQ(viewer.wait().status, 0);
  }
  EXPECT_THAT(folder.read("settings"), AllOf(HasSubstr("1024 640"), HasSubstr("street.gltf")));

  const RunningViewer viewer(folder, {"demo:gallery", "--settings", "settings"});
  viewer.await(R"({"hint": false, "map": true, "culler": "zone"})");
  EXPECT_EQ(viewer.screen().width, 1024);
  viewer.click(kFileMenuX, kMenuY);
  viewer.click(kFileMenuX + 20, kRecentY);
  viewer.click(360, kRecentY + 6);
  viewer.await(R"({"scene": "street.gltf"})");
}

TEST_F(StoryTest, ComesToRestWithEveryPanelOpenAndEachCuller) {
  folder.write("settings", "map = on\ninset = on\ndrawer = plots\noverlay = occluders\noverlay = witness\n");
  std::vector<std::string> arguments = streetView();
  arguments.insert(arguments.end(), {"--settings", "settings"});
  const RunningViewer viewer(folder, arguments);
  RunningViewer::send({"key", "c", "key", "ctrl+f", "type", "house"});
  key("Return");
  for (const auto& [number, culler] : {std::pair("4", "incremental"), std::pair("5", "zone"), std::pair("3", "pvs")}) {
    key(number);
    viewer.await(R"({"idle": true, "verdict": "occluded", "wrong_pixels": 0, "culler": ")" + std::string(culler) +
                 "\"}");
  }
}

}  // namespace
}  // namespace sightline::test
