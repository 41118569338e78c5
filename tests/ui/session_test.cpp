#include <gmock/gmock.h>
#include <imgui.h>
#include <imgui_internal.h>

#include "core/io/camera_path.h"
#include "core/support/wording.h"
#include "tests/support/centimetre_room.h"
#include "tests/support/eventually.h"
#include "tests/support/street_scene.h"
#include "ui/panels/gui.h"
#include "ui/panels/panels.h"
#include "ui/panels/wording.h"
#include "ui/session/file_names.h"
#include "ui/settings/memory.h"

namespace sightline::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using Kind = InputEvent::Kind;

class FakeDesktop final : public Desktop {
 public:
  std::string clipboardText() override { return clipboard; }
  void setClipboardText(const std::string& text) override { clipboard = text; }
  void chooseFile(FileQuestion /*question*/) override { ++dialogs; }
  void quit() override { ++quits; }

  std::string clipboard;
  int dialogs = 0;
  int quits = 0;
};

auto problemWith(const std::string& text) {
  return Contains(AllOf(Field(&Notice::problem, true), Field(&Notice::text, HasSubstr(text))));
}

/// The session with its panels and controls, and no OpenGL.
class SessionTest : public testing::Test {
 protected:
  void SetUp() override {
    session.state.culler = cullerIndex("pvs");
    open(street::write(folder));
    ASSERT_TRUE(session.current());
  }

  void frame() {
    const std::vector<InputEvent> events = input.takeFrame(gui.typing());
    const Controls::Requests requests =
        controls.apply(events, gui.beginFrame(events, {.width = 1280, .height = 720}, 0.1));
    session.advance(0.1, requests.steering);
    panels.layOut({}, nullptr);
    Gui::endFrame();
  }

  template <class Condition>
  void runUntil(const Condition& holds) {
    ASSERT_TRUE(eventually([&] {
      frame();
      return holds();
    }));
  }

  void settle() {
    runUntil([&] {
      return input.empty() && !session.animating() && !culling().lent() && !culling().frame().result.fallback;
    });
    frame();
    frame();
  }

  void open(const std::string& file) {
    session.open({.source = {file}, .cullerOptions = {.cellSize = 8}, .camera = parseCamera(street::kCamera, "test")});
    runUntil([&] { return session.loading() == nullptr; });
  }

  void enqueue(Key key, bool control = false) {
    input.push({Kind::KeyDown, control, false, key});
    input.push({Kind::KeyUp, false, false, key});
  }

  void press(Key key, bool control = false) {
    enqueue(key, control);
    runUntil([&] { return input.empty(); });
  }

  void finishOrder() {
    runUntil([&] { return baking().task() == nullptr; });
  }

  LiveCulling& culling() const { return session.current()->culling; }
  Baking& baking() const { return session.current()->baking; }

  ScratchFolder folder;
  FakeDesktop desktop;
  Session session{[] {}};
  PanelState panelState;
  InputQueue input;
  Gui gui{desktop};
  Controls controls{session, panelState, desktop};
  Panels panels{session, panelState, desktop};
};

TEST_F(SessionTest, AFailedOrCancelledLoadLeavesTheSceneOpen) {
  open(folder.write("broken.glb", "glTF, but no more"));
  EXPECT_THAT(session.notices, problemWith("broken.glb"));
  session.open({.source = {street::write(folder, "other")}});
  session.cancelLoading();
  settle();
  EXPECT_EQ(session.title(), "street.gltf · pvs · Sightline");
}

TEST_F(SessionTest, OneClickOpensAFileAgainInItsLikelyUnit) {
  EXPECT_FALSE(session.current()->misfit);
  open(folder.write("room.obj", centimetreRoom()));
  settle();
  ImGuiWindow* card = ImGui::FindWindowByName("misfit");
  ASSERT_NE(card, nullptr);
  ImGui::ActivateItem(card->GetID("###fix"));
  runUntil([&] { return !session.current()->misfit; });
  EXPECT_NEAR(session.current()->scene().bounds.size().y, 2.6, 1e-4);
  EXPECT_DOUBLE_EQ(session.recent.front().scale, 0.01);
}

TEST_F(SessionTest, AnotherSceneKeepsTheCullerAndDropsTheSelection) {
  baking().order(BakeOrder::BakeScene);
  press(keyOf('2'));
  press(keyOf('F'));
  session.state.selected = street::kKiosk;
  open(street::write(folder, "other"));
  EXPECT_EQ(session.title(), "other.gltf · frustum · Sightline");
  EXPECT_FALSE(session.state.selected);
  EXPECT_FALSE(session.state.frozen);
}

TEST_F(SessionTest, BakedCellsOutlastASwitchOfCuller) {
  settle();
  press(keyOf('1'));
  EXPECT_EQ(culling().frame().result.visible.size(), 4);
  session.state.culler = cullerIndex("pvs");
  frame();
  EXPECT_FALSE(culling().frame().result.fallback);
  EXPECT_EQ(culling().verdictOn(street::kHouse), Verdict::Occluded);
  EXPECT_EQ(culling().verdictOn(street::kKiosk), Verdict::OutsideFrustum);
}

TEST_F(SessionTest, AFrozenCameraKeepsItsVerdictsWhileTheObserverLeaves) {
  press(keyOf('F'));
  session.pasteCamera("0 40 -60 0 0 -30 60\r\n");
  session.state.selected = street::kHouse;
  settle();
  EXPECT_EQ(session.state.camera.eye, DVec3(0, 40, -60));
  EXPECT_THAT(session.annotations().occluders, Contains(street::kTerrace));
  press(keyOf('F'));
  EXPECT_EQ(culling().verdictOn(street::kHouse), Verdict::Drawn);
  EXPECT_THAT(session.annotations().occluders, IsEmpty());
}

TEST_F(SessionTest, OverlaysComeAndGo) {
  session.state.overlays = {Overlay::Cells};
  settle();
  EXPECT_THAT(session.annotations().shapes.cuboids, Not(IsEmpty()));
  session.state.overlays = {Overlay::DepthMap};
  settle();
  EXPECT_THAT(session.annotations().shapes.pictures, Not(IsEmpty()));
  press(keyOf('2'));
  settle();
  EXPECT_THAT(session.annotations().shapes.pictures, IsEmpty());
}

TEST_F(SessionTest, TheCameraGoesThroughTheClipboard) {
  press(keyOf('C'), true);
  press(keyOf('S'));
  EXPECT_GT(session.state.camera.eye.z, 10.1);
  press(keyOf('V'), true);
  EXPECT_EQ(session.state.camera.eye.z, 10);
  desktop.clipboard = "a shopping list";
  press(keyOf('V'), true);
  EXPECT_THAT(session.notices, problemWith("clipboard"));
  EXPECT_EQ(session.state.camera.eye.z, 10);
}

TEST_F(SessionTest, AKeyIsLetGoWithTheFocus) {
  input.push({.kind = Kind::KeyDown, .key = Key::Up});
  frame();
  EXPECT_TRUE(controls.moving());
  input.push({Kind::FocusLost});
  frame();
  EXPECT_FALSE(controls.moving());
  press(keyOf('O'), true);
  press(keyOf('Q'), true);
  EXPECT_EQ(desktop.dialogs, 1);
  EXPECT_EQ(desktop.quits, 1);
}

TEST_F(SessionTest, TypingSearchesAndDoesNotSteer) {
  enqueue(keyOf('F'), true);
  for (const char letter : std::string("KIOSK")) {
    input.push({.kind = Kind::Text, .text = {letter}});
    enqueue(keyOf(letter));
  }
  enqueue(Key::Enter);
  press(keyOf('X'));
  EXPECT_TRUE(session.state.xray);
  EXPECT_EQ(session.state.selected, street::kKiosk);
  EXPECT_EQ(session.state.camera.eye.z, 10);
}

TEST_F(SessionTest, EveryCharacterOfANameIsShown) {
  const auto verticesFor = [&](const std::string& name) {
    open(street::write(folder, "named", name));
    session.state.culler = cullerIndex("none");
    session.state.selected = street::kHouse;
    // The row of verdicts changes its words until every culler has been heard.
    const LiveCulling& culling = session.current()->culling;
    for (const char* culler : {"pvs", "incremental", "zone"})
      EXPECT_TRUE(eventually([&] {
        frame();
        return !culling.opinionOf(cullerIndex(culler)).value_or(Opinion{.fallback = true}).fallback;
      }));
    settle();
    return ImGui::FindWindowByName("inspector")->DrawList->VtxBuffer.Size;
  };
  EXPECT_EQ(verticesFor("%s%n##<b>"), verticesFor("abcdefghi"));
  EXPECT_EQ(verticesFor("%s%n##<b>x"), verticesFor("abcdefghi") + 4);
  for (const ImWchar letter : {u'ü', u'ł', u'Ω', u'ά', u'Ж', u'…'})
    EXPECT_NE(ImGui::GetIO().Fonts->Fonts[0]->FindGlyphNoFallback(letter), nullptr);
}

TEST_F(SessionTest, AWholeBakeIsUsedAtOnceAndFoundNextTime) {
  baking().order(BakeOrder::BakeScene);
  finishOrder();
  EXPECT_TRUE(isTaken(folder.path("street.pvs")));
  EXPECT_THAT(baking().appraisal(), HasSubstr("can really be seen"));
  session.pasteCamera("-20 1.7 -40 0 1.7 0 60");
  frame();
  EXPECT_FALSE(culling().frame().result.fallback);

  open(folder.path("street.gltf"));
  EXPECT_FALSE(culling().frame().result.fallback);
  EXPECT_THAT(session.notices, ElementsAre(Field(&Notice::text, HasSubstr("street.pvs"))));
}

TEST_F(SessionTest, ARefusedFileIsReportedAndReplacedOnlyWhenAsked) {
  folder.write("street.pvs", "my notes");
  open(folder.path("street.gltf"));
  EXPECT_THAT(session.notices, problemWith("street.pvs"));
  settle();

  baking().order(BakeOrder::SaveCells);
  EXPECT_EQ(baking().task(), nullptr);
  baking().keepBothFiles();
  finishOrder();
  EXPECT_EQ(folder.read("street.pvs"), "my notes");
  EXPECT_NO_THROW(PvsCuller(session.current()->world, {.pvsFile = folder.path("street-2.pvs")}));

  baking().file = folder.path("street.pvs");
  baking().order(BakeOrder::SaveCells);
  baking().replaceFile();
  finishOrder();
  EXPECT_NO_THROW(PvsCuller(session.current()->world, {.pvsFile = folder.path("street.pvs")}));
}

TEST_F(SessionTest, BakedCellsNeverReplaceTheScene) {
  const std::string scene = folder.read("street.gltf");
  baking().file = folder.path("./street.gltf");
  baking().order(BakeOrder::SaveCells);
  EXPECT_FALSE(baking().unconfirmed());
  finishOrder();
  EXPECT_THAT(session.notices, problemWith("is the scene itself"));
  EXPECT_EQ(folder.read("street.gltf"), scene);
}

TEST_F(SessionTest, SettingsNeverReplaceTheSceneAndNoSaveReplacesThem) {
  const std::string scene = folder.read("street.gltf");
  Memory(folder.path("street.gltf")).keep(session, {}, {});
  EXPECT_THAT(session.notices, problemWith("is the scene itself"));
  EXPECT_EQ(folder.read("street.gltf"), scene);

  const Memory notYetWritten(folder.path("shared name"));
  baking().file = folder.path("./shared name");
  baking().order(BakeOrder::SaveCells);
  finishOrder();
  EXPECT_THAT(session.notices, problemWith("settings file"));
}

TEST_F(SessionTest, ACancelledOrUnwritableBakeWritesNothing) {
  session.open({.source = {folder.path("street.gltf")}, .cullerOptions = {.cellSize = 0.25F}});
  runUntil([&] { return session.loading() == nullptr; });
  baking().order(BakeOrder::BakeScene);
  baking().task()->cancel();
  finishOrder();
  EXPECT_FALSE(isTaken(folder.path("street.pvs")));

  baking().file = folder.path("no such folder/street.pvs");
  baking().order(BakeOrder::BakeScene);
  finishOrder();
  EXPECT_THAT(session.notices, problemWith("no such folder"));
}

TEST(Wording, RoundsWithoutMisleading) {
  EXPECT_EQ(counted(1234567, "cell"), "1,234,567 cells");
  EXPECT_EQ(counted(1, "cell"), "1 cell");
  EXPECT_EQ(shareText(1, 100000), "<0.1%");
  EXPECT_EQ(shareText(99999, 100000), "99%");
  EXPECT_EQ(describeDuration(59.5), "1 min 0 s");
}

TEST_F(SessionTest, CountsFoliageOnlyInTheSceneForWhichItWasAsked) {
  session.state.culler = cullerIndex("zone");
  session.open({.source = {"demo:forest-huge:5000"}, .cullerOptions = {.foliage = 0.99F}});
  runUntil([&] { return session.loading() == nullptr; });
  settle();
  EXPECT_TRUE(culling().frame().result.approximate);
  const std::size_t kept = culling().frame().result.visible.size();
  session.state.foliageOpacity = 0.3F;
  frame();
  EXPECT_LT(culling().frame().result.visible.size(), kept);

  open(street::write(folder, "other"));
  settle();
  EXPECT_EQ(session.title(), "other.gltf · zone · Sightline");
  EXPECT_FALSE(culling().frame().result.approximate);
}

}  // namespace
}  // namespace sightline::test
