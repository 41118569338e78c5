#include <gmock/gmock.h>

#include "render/overlays/legend.h"
#include "tests/support/eventually.h"
#include "tests/window/street_view.h"

namespace sightline::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;
using testing::StartsWith;

constexpr int kMiddleX = 640;
constexpr int kMiddleY = 360;
constexpr int kInspectorLeft = 990;

double eyeZ(const State& state) { return state["eye"][2]; }

/// The first pixel of the inspector that has the role's colour: its swatch.
std::optional<glm::ivec2> swatchOf(Role role, const Screen& screen) {
  for (int y = 0; y < 2 * kMiddleY; ++y)
    for (int x = kInspectorLeft; x < kInspectorLeft + 30; ++x)
      if (glm::distance(screen.at(x, y), colorOf(role)) < 0.01F) return glm::ivec2(x, y);
  return std::nullopt;
}

using WindowTest = StreetViewTest;

TEST_F(WindowTest, WalksToAWallSwitchingCullersOnTheWay) {
  RunningViewer viewer(folder, streetView());
  viewer.await(R"({"culler": "pvs", "fallback": false, "objects": 2, "walking": true})");
  EXPECT_EQ(viewer.title(), "street.gltf · pvs · Sightline");

  RunningViewer::send({"keydown", "w", "key", "2", "keydown", "shift"});
  viewer.await(R"({"culler": "frustum", "objects": 3})");
  viewer.awaitThat([](const State& state) { return eyeZ(state) < street::kTerraceFront + 0.5; });
  RunningViewer::send({"key", "1", "keyup", "w", "keyup", "shift"});
  const State state = viewer.await(R"({"culler": "none", "objects": 4, "idle": true})");
  EXPECT_GT(eyeZ(state), street::kTerraceFront);
  EXPECT_NEAR(state["eye"][1].get<double>(), 1.7, 1e-3);
  EXPECT_EQ(viewer.title(), "street.gltf · none · Sightline");

  key("4");
  viewer.await(R"({"culler": "incremental", "fallback": false, "objects": 2})");

  key("ctrl+q");
  EXPECT_EQ(viewer.wait().status, 0);
}

TEST_F(WindowTest, ExplainsAGhostAndLeadsOnToItsOccluder) {
  const RunningViewer viewer(folder, streetView());
  viewer.await(R"({"fallback": false, "idle": true})");
  const Screen plain = viewer.screen();
  key("x");
  viewer.await(R"({"xray": true})");
  viewer.click(kMiddleX, kMiddleY - 20);
  const State state = viewer.await(R"({"verdict": "occluded", "idle": true})");
  EXPECT_EQ(state["name"], street::kHouseName);
  EXPECT_THAT(state["occluders"].get<std::vector<ObjectId>>(), Contains(street::kTerrace));

  const auto nearer = [&](Role role, int x, int y) {
    return glm::distance(viewer.screen().at(x, y), colorOf(role)) < glm::distance(plain.at(x, y), colorOf(role)) - 0.1F;
  };
  EXPECT_TRUE(eventually([&] { return nearer(Role::Occluder, kMiddleX - 200, kMiddleY - 100); }));
  EXPECT_TRUE(nearer(Role::Selected, kMiddleX, kMiddleY - 20));

  const std::optional<glm::ivec2> row = swatchOf(Role::Occluder, viewer.screen());
  ASSERT_TRUE(row);
  if (row) viewer.click(row->x + 60, row->y + 5);
  EXPECT_EQ(viewer.await(R"({"verdict": "drawn"})")["selected"], state["occluders"][0]);
}

TEST_F(WindowTest, FreezesFliesOverTheRoofAndClicksWhatIsMissing) {
  const RunningViewer viewer(folder, streetView());
  viewer.await(R"({"fallback": false})");
  RunningViewer::send({"key", "f", "key", "ctrl+f", "type", "house"});
  key("Return");
  viewer.await(R"({"frozen": true, "verdict": "occluded"})");

  // A double click on the house's ghost flies there.
  RunningViewer::send({"key", "Escape", "key", "x"});
  viewer.await(R"({"xray": true})");
  viewer.pointAt(kMiddleX, kMiddleY - 20);
  RunningViewer::send({"click", "--repeat", "2", "--delay", "1", "1", "key", "x", "key", "Escape"});
  const State arrived = viewer.awaitThat([](const State& state) {
    return state["idle"] == true && state["xray"] == false && !state.contains("selected");
  });
  EXPECT_GT(arrived["eye"][1].get<double>(), 4);
  EXPECT_EQ(arrived["objects"], 2);

  viewer.click(kMiddleX + 15, kMiddleY);
  EXPECT_EQ(viewer.await(R"({"verdict": "occluded"})")["name"], street::kHouseName);
}

TEST_F(WindowTest, LooksCopiesPastesAndTakesAScreenshot) {
  folder.write("sightline.png", "an older picture");
  const RunningViewer viewer(folder, streetView());
  key("ctrl+c");
  viewer.pointAt(kMiddleX, kMiddleY);
  RunningViewer::send({"mousedown", "1", "mousemove_relative", "200", "0", "mouseup", "1", "click", "4"});
  const State turned = viewer.awaitThat([](const State& state) { return state["speed"] > 5; });
  EXPECT_GT(turned["target"][0].get<double>(), 0.5);
  EXPECT_FALSE(turned.contains("selected"));
  key("ctrl+v");
  viewer.await(R"({"target": [0, 1.7, 0]})");

  key("F12");
  viewer.awaitThat(
      [](const State& state) { return state["notices"].dump().find("sightline-2.png") != std::string::npos; });
  EXPECT_THAT(folder.read("sightline-2.png"), StartsWith("\x89PNG"));
  EXPECT_EQ(folder.read("sightline.png"), "an older picture");
}

TEST_F(WindowTest, ClicksLandOnAScaledScreen) {
  const RunningViewer viewer(folder, streetView(), {"QT_SCALE_FACTOR=2"});
  const Screen screen = viewer.screen();
  viewer.click(screen.width / 2, static_cast<int>(screen.pixels.size()) / screen.width * 9 / 10);
  viewer.await(R"({"name": "Ground", "verdict": "drawn"})");
}

TEST_F(WindowTest, EndsWithAMessageWhenItCannotStart) {
  const auto failure = [](std::vector<std::string> words) {
    words.insert(words.begin(), {"env", "-u", "WAYLAND_DISPLAY"});
    const Outcome outcome = Process(std::move(words)).wait();
    EXPECT_EQ(outcome.status, 2);
    return outcome.err;
  };
  const std::string sightline = sightlineExecutable();
  const std::string scene = street::write(folder);
  EXPECT_THAT(failure({"-u", "DISPLAY", sightline, scene}),
              AllOf(HasSubstr("no display"), HasSubstr("sightline shot")));
  EXPECT_THAT(failure({"MESA_GL_VERSION_OVERRIDE=2.1", sightline, scene}),
              AllOf(HasSubstr("OpenGL 3.3"), HasSubstr("sightline shot")));
  EXPECT_THAT(failure({sightline, folder.path("missing.glb")}), HasSubstr("missing.glb"));
}

}  // namespace
}  // namespace sightline::test
