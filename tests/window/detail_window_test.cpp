#include <fmt/core.h>
#include <gmock/gmock.h>

#include "core/io/images.h"
#include "core/support/files.h"
#include "tests/support/eventually.h"
#include "tests/window/running_viewer.h"

namespace sightline::test {
namespace {

class DetailWindowTest : public testing::Test {
 protected:
  /// 1,600 houses, 20 m apart, each named by its column and row.
  std::string town() const {
    std::string obj = "o ground\nv -420 0 -420\nv 420 0 -420\nv 420 0 420\nv -420 0 420\nf -1 -2 -3 -4\n";
    for (int i = 0; i < 40; ++i) {
      for (int j = 0; j < 40; ++j) {
        obj += fmt::format("o house {} {}\n", i, j);
        for (int corner = 0; corner < 8; ++corner)
          obj += fmt::format("v {} {} {}\n", 20 * i - 407 + 14 * (corner & 1), (corner >> 1 & 1) * (6 + (i + j) % 5),
                             20 * j - 407 + 14 * (corner >> 2));
        obj += "f -8 -7 -5 -6\nf -4 -3 -1 -2\nf -8 -6 -2 -4\nf -7 -5 -1 -3\nf -6 -5 -1 -2\n";
      }
    }
    return folder.write("town.obj", obj);
  }

  ScratchFolder folder;
};

TEST_F(DetailWindowTest, RisesWithEveryFrameCompleteAndRestsOnTheFullPicture) {
  const std::string scene = town();
  const RunningViewer viewer(folder, {scene, "--camera", "10 1.7 390 10 1.7 380 60", "--frame-budget", "0.5"});
  RunningViewer::send({"keydown", "shift", "keydown", "e"});
  viewer.awaitThat([](const State& state) { return state["eye"][1] > 100; });
  RunningViewer::send({"keyup", "e", "keyup", "shift"});
  const State rest = viewer.await(R"({"idle": true, "refined": true, "error": 0, "drawn_surfels": 0})");
  EXPECT_EQ(rest["drawn_triangles"], rest["triangles"]);
  EXPECT_TRUE(viewer.hasBeen([](const State& state) { return state["error"] > 2 && state["drawn_surfels"] > 0; }));
  EXPECT_FALSE(viewer.hasBeen([](const State& state) { return state["complete"] == false; }));

  RunningViewer::send({"key", "shift+F12"});
  ASSERT_TRUE(eventually([&] { return fileExists(folder.path("sightline.png")); }));
  std::string camera;
  for (const char* point : {"eye", "target"})
    for (const State& number : rest[point]) camera += number.dump() + ' ';
  ASSERT_EQ(runSightline({"shot", scene, "--camera", camera + "60", "-o", folder.path("full.png")}).status, 0);
  const Image saved = decodeImage(folder.read("sightline.png")).value_or(Image());
  const Image full = decodeImage(folder.read("full.png")).value_or(Image());
  ASSERT_EQ(full.width, 1280);
  ASSERT_EQ(saved.rgba.size(), full.rgba.size());
  std::size_t differing = 0;
  for (std::size_t i = 0; i < full.rgba.size(); ++i) differing += std::abs(saved.rgba[i] - full.rgba[i]) > 1 ? 1 : 0;
  EXPECT_LT(differing, 100);
}

TEST_F(DetailWindowTest, PicksAFarHouseThroughItsStandIn) {
  const RunningViewer viewer(folder,
                             {town(), "--camera", "100 2500 0 100 0 -1 60", "--culler", "frustum", "--detail", "16"});
  const State far = viewer.await(R"({"building_levels": false, "idle": true})");
  EXPECT_EQ(far["drawn_triangles"], 0);
  EXPECT_LT(far["drawn_surfels"], 60 * 60) << "one stand-in, for the ground and all the houses";
  viewer.click(640, 360);
  EXPECT_EQ(viewer.await(R"({"verdict": "drawn"})")["name"], "house 25 20");
}

TEST_F(DetailWindowTest, AScreenshotWaitsForTheFinishedPicture) {
  const RunningViewer viewer(folder, {town(), "--camera", "0 200 500 0 0 0 60", "--frame-budget", "0.5"});
  RunningViewer::send({"key", "space"});
  viewer.await(R"({"touring": true, "refined": false})");
  RunningViewer::send({"key", "F12"});
  const auto saidSaved = [](const State& state) {
    return state["notices"].dump().find("sightline.png") != std::string::npos;
  };
  viewer.awaitThat(saidSaved);
  EXPECT_TRUE(viewer.hasBeen([&](const State& state) { return saidSaved(state) && state["refined"] == true; }));
  viewer.await(R"({"touring": true, "refined": false})");
}

TEST_F(DetailWindowTest, ClicksThatPileUpDoNotCostAFrameEach) {
  RunningViewer viewer(folder, {town(), "--camera", "0 200 500 0 0 0 60", "--culler", "frustum"});
  viewer.await(R"({"building_levels": false, "idle": true})");
  const auto framesSoFar = [&] { return std::ranges::count(folder.read("state.jsonl"), '\n'); };
  const auto before = framesSoFar();
  viewer.pointAt(640, 400);
  viewer.whileStalled([] { RunningViewer::send({"click", "--repeat", "100", "--delay", "1", "1", "key", "ctrl+q"}); });
  EXPECT_EQ(viewer.wait().status, 0);
  EXPECT_LT(framesSoFar() - before, 50);
}

}  // namespace
}  // namespace sightline::test
