#include <gmock/gmock.h>

#include "core/geometry/frustum.h"
#include "core/io/camera_path.h"
#include "tests/support/eventually.h"
#include "tests/support/street_scene.h"
#include "ui/panels/path_section.h"
#include "ui/session/measuring/comparison_csv.h"
#include "ui/session/measuring/frame_history.h"

namespace sightline::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::Field;
using testing::HasSubstr;
using testing::SizeIs;

class DialogDesktop final : public Desktop {
 public:
  std::string clipboardText() override { return {}; }
  void setClipboardText(const std::string& /*text*/) override {}
  void chooseFile(FileQuestion asked) override { question = std::move(asked); }
  void quit() override {}

  FileQuestion question;
};

class MeasuringTest : public testing::Test {
 protected:
  void SetUp() override { open("street"); }

  void open(const std::string& name) {
    session.open({.source = {.name = street::write(folder, name)}, .camera = parseCamera(street::kCamera, "camera")});
    ASSERT_TRUE(eventually([&] {
      session.advance(0);
      return session.loading() == nullptr;
    }));
    ASSERT_TRUE(session.current());
    session.state.speed = 3;
  }
  Pilot& pilot() { return session.current()->pilot; }

  void recordASecond(int frames) {
    pilot().toggleRecording(session.state);
    EXPECT_TRUE(pilot().underWay(session.state));
    for (int i = 0; i < frames; ++i) session.advance(1.005 / frames, {.move = {0, 0, 1}});
    pilot().toggleRecording(session.state);
  }
  void choose(void (*ask)(Session&, Desktop&), const std::string& file) {
    ask(session, desktop);
    desktop.question.onChosen(file);
  }
  void expectProblem(const std::string& text) const {
    EXPECT_THAT(session.notices, Contains(AllOf(Field(&Notice::problem, true), Field(&Notice::text, HasSubstr(text)))));
  }
  const ComparisonTable& finishedTable() {
    EXPECT_TRUE(eventually([&] {
      comparison.update();
      return comparison.task() == nullptr;
    }));
    return comparison.table();
  }

  ScratchFolder folder;
  DialogDesktop desktop;
  Session session{[] {}};
  Comparison comparison{session};
};

TEST_F(MeasuringTest, RecordsSixtyCamerasASecondAtAnyFrameRate) {
  for (const int frames : {1, 7, 60, 500}) {
    session.pasteCamera(street::kCamera);
    recordASecond(frames);
    choose(savePath, folder.path("walk.path"));
    const std::vector<Camera> saved = readCameraPath(folder.path("walk.path"));
    ASSERT_THAT(saved, SizeIs(61)) << frames << " frames";
    for (int i = 0; i <= 60; ++i) EXPECT_NEAR(saved[i].eye.z, 10 - 3.0 * i / 60, 1e-6) << frames << " frames";
  }
}

TEST_F(MeasuringTest, ReplaysAndScrubsARecording) {
  recordASecond(10);
  session.state.touring = true;
  session.advance(0.5);
  EXPECT_NEAR(session.state.camera.eye.z, 8.5, 1e-6);
  pilot().scrubTo(session.state, 40);
  session.advance(1);
  EXPECT_NEAR(session.state.camera.eye.z, 8, 1e-6);
  EXPECT_EQ(pilot().pathPosition(), 40);
  EXPECT_FALSE(pilot().underWay(session.state));
}

TEST_F(MeasuringTest, LosesNoRecordingWithoutAsking) {
  recordASecond(10);
  const std::string other = folder.write("other.path", "1 9 1 0 0 0 60");
  for (const auto& risk : std::vector<std::function<void()>>{[&] { pilot().toggleRecording(session.state); },
                                                             [&] { pilot().returnToTour(session.state); },
                                                             [&] { choose(loadPath, other); }}) {
    pilot().track().withdraw();
    risk();
    EXPECT_TRUE(pilot().track().awaitsConsent());
    EXPECT_EQ(pilot().pathLength(), 61);
  }
  choose(savePath, folder.path("kept.path"));
  session.advance(0);
  EXPECT_THAT(readCameraPath(folder.path("kept.path")), SizeIs(61));
  EXPECT_EQ(session.state.camera.eye, DVec3(1, 9, 1)) << "saving lets the load go ahead";
}

TEST_F(MeasuringTest, ABadFileOrAFailedSaveHarmsNothing) {
  recordASecond(10);
  choose(loadPath, folder.write("bad.path", "0 0 0 1 1 1 60\n0 0 0"));
  expectProblem("bad.path, line 2: has 3 numbers");
  choose(savePath, folder.path("no folder/a.path"));
  expectProblem("no folder/a.path: ");
  EXPECT_TRUE(pilot().hasUnsavedRecording());
  EXPECT_EQ(pilot().pathLength(), 61);
}

TEST_F(MeasuringTest, APathMayReplaceItsOwnFileButNotTheScene) {
  const std::string file = folder.write("walk.path", street::kCamera);
  choose(loadPath, file);
  recordASecond(5);
  const std::string scene = folder.read("street.gltf");
  choose(savePath, folder.path("street.gltf"));
  expectProblem("is the scene itself");
  EXPECT_EQ(folder.read("street.gltf"), scene);
  choose(savePath, file);
  EXPECT_THAT(readCameraPath(file), SizeIs(pilot().pathLength()));
}

TEST_F(MeasuringTest, GoesBackToTheTour) {
  choose(loadPath, folder.write("high.path", "1 9 1 0 0 0 60"));
  session.advance(0);
  pilot().returnToTour(session.state);
  pilot().scrubTo(session.state, 100);
  const Camera expected = tourOf(session.current()->world, 101).back();
  EXPECT_TRUE(eventually([&] {
    session.advance(0.1);
    return session.state.camera.eye == expected.eye;
  }));
}

TEST_F(MeasuringTest, ComparesTheCullersEvenAfterAnotherSceneOpens) {
  const auto objects = static_cast<double>(session.current()->scene().objects.size());
  const auto inFrustum =
      static_cast<double>(std::ranges::count_if(session.current()->scene().objects, [&](const Object& object) {
        return Frustum(session.state.camera).mayShow(object.bounds);
      }));
  comparison.start(Comparison::Scope::View);
  open("another");

  const ComparisonTable& table = finishedTable();
  EXPECT_EQ(table.scene, "street.gltf");
  ASSERT_THAT(table.rows, SizeIs(cullerKinds().size() + 1));
  EXPECT_EQ(table.rows.back().culler, "exact");
  EXPECT_EQ(table.rows.back().cost.objects, inFrustum - 1);
  EXPECT_EQ(table.rows.back().undecided, 0);
  EXPECT_EQ(table.rows[0].cost.objects, objects);
  EXPECT_EQ(table.rows[1].cost.objects, inFrustum);
  EXPECT_EQ(table.detail, 2) << "one error for all rows, although the viewer chooses its own";
  EXPECT_GT(table.rows[1].cost.drawnTriangles, table.rows[cullerIndex("zone")].cost.drawnTriangles);
  for (const char* name : {"pvs", "incremental", "zone"}) {
    const ComparisonRow& row = table.rows[cullerIndex(name)];
    EXPECT_EQ(row.cost.objects, inFrustum - 1) << name << " hides the house";
    EXPECT_EQ(row.cost.fallbacks, 0) << name;
    EXPECT_FALSE(row.approximate) << name;
  }
}

TEST_F(MeasuringTest, ComparesAlongALoadedPathAfterACancelledRun) {
  comparison.start(Comparison::Scope::Path);
  comparison.cancel();
  EXPECT_EQ(comparison.task(), nullptr);

  choose(loadPath, folder.write("007", std::string(street::kCamera) + "\n0 1.7 -9 0 1.7 -20 60\n"));
  session.state.countsFoliage = true;
  comparison.start(Comparison::Scope::Path);
  const std::string csv = csvOf(finishedTable());
  EXPECT_THAT(csv, HasSubstr("\r\n\"street.gltf\",\"=\"\"007\"\"\",\"none\",2,4.0,"));
  EXPECT_THAT(csv, HasSubstr(",0,yes,0.99,\"\",2,"));
}

TEST_F(MeasuringTest, ChecksTheSelectedObjectExactlyWithAnyCuller) {
  const ExactCheck& check = session.current()->exactCheck;
  const auto sightOfObject = [&](ObjectId object) {
    session.state.selected = object;
    session.checkSelectedExactly();
    EXPECT_TRUE(eventually([&] {
      session.advance(0);
      return !check.busy();
    }));
    return check.finding().value_or(ExactFinding{});
  };
  session.state.culler = cullerIndex("frustum");
  EXPECT_EQ(sightOfObject(street::kHouse).sight, Sight::Hidden);
  EXPECT_THAT(session.annotations().occluders, Contains(street::kTerrace));

  const ExactFinding kiosk = sightOfObject(street::kKiosk);
  ASSERT_EQ(kiosk.sight, Sight::Visible);
  EXPECT_THAT(session.annotations().shapes.segments, Contains(Field(&Trace::Segment::to, Vec3(kiosk.witness[1]))));
  pilot().flyTo(session.state, kiosk.cameraOnLine(session.state.camera));
  session.advance(2);
  EXPECT_LT(glm::distance(session.state.camera.eye, kiosk.witness[0]), 1e-6);

  session.state.selected.reset();
  session.advance(0);
  EXPECT_FALSE(check.finding());
}

TEST(Csv, NamesStayText) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"town2.glb", R"("town2.glb")"}, {"Église, \"old\"\nnave", "\"Église, \"\"old\"\"\nnave\""},
      {"Gr\xFCn", R"("Grün")"},        {"=cmd|' /C calc'!A0", R"("=""=cmd|' /C calc'!A0""")"},
      {"+1", R"("=""+1""")"},          {"007", R"("=""007""")"},
      {"1-2", R"("=""1-2""")"},        {"Mar-1", R"("=""Mar-1""")"},
      {"TRUE", R"("=""TRUE""")"},      {"@\"&A1\nb", R"("=""@""""&A1""&CHAR(10)&""b""")"}};
  for (const auto& [name, field] : cases) EXPECT_EQ(csvText(name), field);
}

TEST(FrameHistory, MarksSwitchesAndLooksPastASpike) {
  FrameHistory history;
  for (std::size_t i = 0; i < 300; ++i) history.record({.culler = i < 200 ? 1U : 3U}, i == 200 ? 900 : 14);
  ASSERT_THAT(history.samples(), SizeIs(FrameHistory::kLength));
  EXPECT_EQ(std::ranges::count(history.samples(), true, &FrameSample::switched), 1);
  EXPECT_TRUE(history.samples()[FrameHistory::kLength - 100].switched);
  EXPECT_EQ(history.ceilingOf(&FrameSample::frameMilliseconds), 20);
}

}  // namespace
}  // namespace sightline::test
