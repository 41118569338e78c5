#include <gmock/gmock.h>
#include <imgui.h>

#include <glm/gtc/matrix_transform.hpp>

#include "core/flying/flight.h"
#include "core/io/camera_path.h"
#include "tests/support/eventually.h"
#include "tests/support/street_scene.h"
#include "tests/support/test_scenes.h"
#include "ui/panels/gui.h"
#include "ui/panels/views_section.h"
#include "ui/settings/memory.h"

namespace sightline::test {
namespace {

class SilentDesktop final : public Desktop {
 public:
  std::string clipboardText() override { return {}; }
  void setClipboardText(const std::string& /*text*/) override {}
  void chooseFile(FileQuestion /*question*/) override {}
  void quit() override {}
};

void openAndWait(Session& session, OpenRequest request) {
  session.open(std::move(request));
  ASSERT_TRUE(eventually([&] {
    session.advance(0);
    return session.loading() == nullptr;
  }));
  ASSERT_TRUE(session.current());
}

std::vector<std::string> bookmarkNames(const Session& session) {
  std::vector<std::string> names(session.bookmarks.size());
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = session.bookmarks[i].name;
  return names;
}

/// The street, worked through the controls. Pixels are found with GLM's projection rather than with the camera's own.
class FlyingTest : public testing::Test {
 protected:
  using Kind = InputEvent::Kind;
  static constexpr DVec2 kWindow{1280, 720};
  static constexpr DVec3 kOnTerrace{6, 8, street::kTerraceFront};

  void SetUp() override {
    openAndWait(session, {.source = {street::write(folder)}, .camera = parseCamera(street::kCamera, "camera")});
  }

  void send(const InputEvent& event, double seconds = 0.05) {
    session.advance(seconds, controls.apply({&event, 1}, {.window = kWindow}).steering);
  }
  void press(Key key, bool shift = false) {
    send({.kind = Kind::KeyDown, .shift = shift, .key = key}, 0);
    send({.kind = Kind::KeyUp, .key = key}, 0);
  }
  void pressAndArrive(Key key, bool shift = false) {
    press(key, shift);
    session.advance(1);
  }
  void drag(InputEvent event, const DVec2& from, const DVec2& way) {
    event.kind = Kind::ButtonDown;
    event.pointer = from;
    send(event);
    for (const double share : {0.3, 0.8, 1.0}) send({.kind = Kind::PointerMove, .pointer = from + way * share});
    send({.kind = Kind::ButtonUp, .pointer = from + way});
  }
  /// Presses Space, and plays for a whole number of seconds.
  void play(double seconds) {
    press(keyOf(' '));
    session.current()->pilot.track().cameras();
    session.advance(seconds);
  }

  DVec2 pixelOf(const DVec3& point) const {
    const DVec3 seen = glm::project(point, glm::lookAt(camera.eye, camera.target, DVec3(0, 1, 0)),
                                    glm::perspective(glm::radians(camera.fovDegrees), kWindow.x / kWindow.y, 0.1, 1e4),
                                    glm::dvec4(0, 0, kWindow));
    return {seen.x, kWindow.y - seen.y};
  }
  void expectAt(const DVec3& point, const DVec2& pixel) const { EXPECT_LT(glm::distance(pixelOf(point), pixel), 0.05); }
  /// The box of its corners' pixels.
  Box pictureOf(const Box& box) const {
    Box picture;
    for (unsigned corner = 0; corner < 8; ++corner) picture.add(Vec3(pixelOf(box.corner(corner)), 0));
    return picture;
  }
  void expectFramed(const Box& box) const {
    const Box picture = pictureOf(box);
    const Box window{Vec3(0), Vec3(kWindow, 0)};
    EXPECT_TRUE(window.contains(picture.min) && window.contains(picture.max));
    EXPECT_GT(largestComponent(picture.size()), kWindow.y / 3);
  }

  ScratchFolder folder;
  SilentDesktop desktop;
  Session session{[] {}};
  PanelState panels;
  Controls controls{session, panels, desktop};
  const Camera& camera = session.state.camera;
};

TEST_F(FlyingTest, OrbitsThePointUnderThePointer) {
  for (const InputEvent& button : {InputEvent{.primary = false, .middle = true}, {.alt = true}, {.control = true}}) {
    session.pasteCamera(street::kCamera);
    const DVec2 pixel = pixelOf(kOnTerrace);
    const double distance = glm::distance(camera.eye, kOnTerrace);
    drag(button, pixel, {100, 80});
    expectAt(kOnTerrace, pixel);
    EXPECT_NEAR(glm::distance(camera.eye, kOnTerrace), distance, 1e-3);
    EXPECT_LT(camera.eye.x, -5) << "the scene turns with the hand";
    EXPECT_GT(camera.eye.y, 8);
    EXPECT_FALSE(session.state.walking);
  }
}

TEST_F(FlyingTest, OrbitsTheSelectionAndStopsAboveIt) {
  constexpr DVec3 kMiddleOfHouse(0, 3, -30);
  session.state.selected = street::kHouse;
  const DVec2 pixel = pixelOf(kMiddleOfHouse);
  drag({.alt = true}, pixelOf(kOnTerrace), {-50, 2000});
  expectAt(kMiddleOfHouse, pixel);
  EXPECT_NEAR(camera.eye.y, 43, 0.1);
}

TEST_F(FlyingTest, OrbitsWhatLiesBelowAPointerInTheSky) {
  drag({.alt = true}, {640, 2}, {260, 0});
  // A quarter turn round the terrace's edge, 20 m ahead.
  EXPECT_LT(glm::distance(camera.eye, DVec3(-20, 1.7, street::kTerraceFront)), 0.5);
}

TEST_F(FlyingTest, APanKeepsThePointUnderThePointer) {
  const DVec2 pixel = pixelOf(kOnTerrace);
  drag({.shift = true, .primary = false, .middle = true}, pixel, {-300, 120});
  expectAt(kOnTerrace, pixel + DVec2(-300, 120));
  EXPECT_NEAR(camera.eye.z, 10, 1e-9);
}

TEST_F(FlyingTest, ZoomsTowardsThePointerAndNeverThroughIt) {
  const DVec2 pixel = pixelOf(kOnTerrace);
  const double speed = session.state.speed;
  send({.kind = Kind::Wheel, .control = true, .pointer = pixel, .notches = 2});
  expectAt(kOnTerrace, pixel);
  EXPECT_NEAR(camera.eye.z - street::kTerraceFront, 20 * 0.8 * 0.8, 1e-3);
  for (int i = 0; i < 100; ++i) send({.kind = Kind::Wheel, .control = true, .pointer = pixel, .notches = 1});
  EXPECT_GT(camera.eye.z, street::kTerraceFront + 0.1);
  EXPECT_EQ(session.state.speed, speed);
}

TEST_F(FlyingTest, APlainDragOnlyLooksAndThePlainWheelSetsTheSpeed) {
  const double speed = session.state.speed;
  drag({}, {640, 360}, {100, 0});
  drag({.shift = true, .primary = false}, {640, 360}, {100, 0});
  send({.kind = Kind::Wheel, .notches = 1});
  EXPECT_EQ(camera.eye, DVec3(0, 1.7, 10));
  EXPECT_NEAR(camera.axes().ahead.x, std::sin(0.8), 1e-9);
  EXPECT_EQ(session.state.speed, 1.25 * speed);
  EXPECT_TRUE(session.state.walking);
}

TEST_F(FlyingTest, FramesEverythingAndTheSelectionAndGoesHome) {
  const Camera home = camera;
  const Scene& scene = session.current()->scene();
  session.state.selected = street::kKiosk;
  pressAndArrive(keyOf('O'));
  expectFramed(scene.bounds);
  pressAndArrive(keyOf('Z'));
  expectFramed(scene.object(street::kKiosk).bounds);
  EXPECT_FALSE(session.state.walking);
  pressAndArrive(Key::Home);
  EXPECT_EQ(camera, home);
  EXPECT_TRUE(session.state.walking);
}

TEST_F(FlyingTest, SpacePlaysTheTourOnFootAndTheFlightInTheAir) {
  const std::vector<Camera> tour = tourOf(session.current()->world);
  const std::vector<Camera> flight = flightOf(session.current()->world);
  play(2);
  EXPECT_LT(glm::distance(camera.eye, tour[120].eye), 1e-6);

  press(keyOf('G'));
  play(1);
  EXPECT_LT(glm::distance(camera.eye, flight[60].eye), 1e-6);
  pressAndArrive(keyOf(' '));
  EXPECT_LT(glm::distance(camera.eye, flight[60].eye), 1e-6) << "it is paused";
  play(3);
  EXPECT_LT(glm::distance(camera.eye, flight[240].eye), 1e-6);

  session.pasteCamera(street::kCamera);
  play(1);
  EXPECT_LT(glm::distance(camera.eye, tour[180].eye), 1e-6);
}

TEST_F(FlyingTest, TheFlightStaysChosenAtItsStartAndGivesWayToAPath) {
  Pilot& pilot = session.current()->pilot;
  pilot.returnToTour(session.state, true);
  play(2);
  EXPECT_LT(glm::distance(camera.eye, flightOf(session.current()->world)[120].eye), 1e-6);
  pilot.loadPath(session.state, folder.write("high.path", "0 50 0 1 50 0 60\n7 50 0 8 50 0 60"));
  play(1);
  EXPECT_EQ(camera.eye, DVec3(7, 50, 0));
}

TEST_F(FlyingTest, GoesRoundTheBookmarks) {
  const Camera first = camera;
  press(keyOf('B'));
  session.pasteCamera("5 40 5 0 0 0 30");
  session.addBookmark("  roof ");
  session.pasteCamera("9 40 9 0 0 0 30");
  session.addBookmark("roof");
  EXPECT_THAT(bookmarkNames(session), testing::ElementsAre("View 1", "roof"));

  pressAndArrive(keyOf('N'));
  EXPECT_EQ(camera, first);
  EXPECT_TRUE(session.state.walking);
  pressAndArrive(keyOf('N'), true);
  EXPECT_EQ(formatCamera(camera), "9 40 9 0 0 0 30");

  EXPECT_FALSE(session.bookmarks.rename(0, "roof"));
  EXPECT_FALSE(session.bookmarks.rename(0, " "));
  EXPECT_TRUE(session.bookmarks.rename(0, "street"));
  session.bookmarks.remove(1);
  pressAndArrive(keyOf('N'));
  EXPECT_EQ(camera, first);
  EXPECT_THAT(bookmarkNames(session), testing::ElementsAre("street"));
}

TEST_F(FlyingTest, RemembersBookmarksOfAnyNameForTheirOwnScene) {
  const std::vector<std::string> names{"100% ##a %41",          "\"a = b\"", "'", "# 東京 🗼",
                                       "a\u00A0b\tc\nd\u2028e", "y 1 x%"};
  for (const std::string& name : names) session.addBookmark(name);
  Memory(folder.path("settings")).keep(session, panels, {});

  Session next([] {});
  Memory(folder.path("settings")).recall(next, panels, false);
  openAndWait(next, {.source = {street::write(folder, "other")}});
  EXPECT_EQ(next.bookmarks.size(), 0U);
  openAndWait(next, {.source = {.name = folder.path("street.gltf"), .scale = 2}});
  EXPECT_EQ(next.bookmarks.size(), 0U);
  openAndWait(next, {.source = {folder.path("./street.gltf"), 'y'}});
  ASSERT_EQ(bookmarkNames(next), names);
  EXPECT_EQ(next.bookmarks[0].camera, camera);
}

TEST_F(FlyingTest, TwoViewersKeepEachOthersBookmarks) {
  Memory memory(folder.path("settings"));
  session.addBookmark("old");
  memory.keep(session, panels, {});

  Session other([] {});
  Memory otherMemory(folder.path("settings"));
  otherMemory.recall(other, panels, false);
  openAndWait(other, {.source = {folder.path("street.gltf")}});
  other.bookmarks.remove(0);
  other.addBookmark("theirs");
  otherMemory.keep(other, panels, {});

  session.addBookmark("ours");
  memory.keep(session, panels, {});
  EXPECT_THAT(bookmarkNames(session), testing::ElementsAre("ours", "theirs"));
  EXPECT_EQ(readSettings(folder.path("settings")).bookmarks, session.bookmarks.all());
}

TEST_F(FlyingTest, ShowsEveryLetterOfABookmarksName) {
  Gui gui(desktop);
  const auto cornersDrawn = [&] {
    for (int frame = 0; frame < 3; ++frame) {
      gui.beginFrame({}, {.width = 1280, .height = 720}, 0.1);
      ImGui::SetNextWindowSize({400, 400});
      ImGui::Begin("views");
      showViews(session);
      ImGui::End();
      Gui::endFrame();
    }
    return ImGui::GetDrawData()->TotalVtxCount;
  };
  session.addBookmark("a");
  const int before = cornersDrawn();
  session.bookmarks.rename(0, "a%s%%##b");
  EXPECT_EQ(cornersDrawn() - before, 7 * 4) << "a letter is a quad";
}

TEST(BookmarkSettings, ReadsAStoredLineAndKeepsABadOneAsItIs) {
  const std::string line = "bookmark = 1 2.5 3 0 0 0 45 Town%20hall z 0.01 bbox=1,2,3,4 /maps/old town.osm\n";
  const Settings settings = parseSettings(line);
  EXPECT_THAT(settings.bookmarks,
              testing::ElementsAre(Bookmark{
                  {"/maps/old town.osm", 'z', 0.01, GeoBox{1, 2, 3, 4}}, "Town hall", {{1, 2.5, 3}, {0, 0, 0}, 45}}));
  EXPECT_EQ(formatSettings(settings), formatSettings({}) + line);
  for (const std::string bad : {"bookmark =", "bookmark = 0 0 0 0 0 0 60 a y 1 /b",
                                "bookmark = 1 2 nan 0 0 0 60 a y 1 /b", "bookmark = 1 2 3 0 0 0 60 y 1 /b"})
    EXPECT_EQ(formatSettings(parseSettings(bad)), bad + '\n' + formatSettings({}));
}

class FlyingSpeed : public testing::Test {
 protected:
  void startAt(double height) {
    pilot.placeAt(state, {{-900, height, 0}, {0, height, 0}});
    pilot.advance(state, {}, 0);
  }

  World world{SceneMaker().add("plain", box({-1000, -1, -1000}, {1000, 0, 1000})).build()};
  Pilot pilot{world, {}, [] {}};
  ViewerState state{.speed = naturalSpeed(world.scene())};
};

TEST_F(FlyingSpeed, CoversItsHeightEachSecondAndFifteenMetresAtLeast) {
  for (const double height : {5.0, 15.0, 60.0, 300.0}) {
    startAt(height);
    EXPECT_NEAR(travelSpeed(state), std::max(height, 15.0), 0.01);
    pilot.advance(state, {.move = {0, 0, 1}}, 4);
    EXPECT_NEAR(state.camera.eye.x + 900, 4 * std::max(height, 15.0), 0.1);
  }
}

TEST_F(FlyingSpeed, ComesDownInSecondsAndArrivesAtAWalkingPace) {
  startAt(300);
  double before = 0;
  int frames = 0;
  for (; frames < 600 && state.camera.eye.y > kEyeHeight; ++frames) {
    before = state.camera.eye.y;
    pilot.advance(state, {.move = {0, -1, 0}}, 1.0 / 60);
  }
  EXPECT_LT(frames, 6 * 60);
  EXPECT_LT((before - state.camera.eye.y) * 60, 3.1);
}

TEST_F(FlyingSpeed, DoesNotRunAwayToInfinity) {
  startAt(300);
  pilot.advance(state, {.move = {0, 1, 0}, .hurry = true}, 300);
  EXPECT_THAT(state.camera.eye.y, testing::AllOf(testing::Gt(1e4), testing::Lt(1e8)));
}

}  // namespace
}  // namespace sightline::test
