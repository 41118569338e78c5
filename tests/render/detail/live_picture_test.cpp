#include "render/live/live_picture.h"

#include <gmock/gmock.h>

#include "render/headless.h"
#include "render/live/detail_budget.h"
#include "render/live/speed_gauge.h"
#include "render/picture.h"
#include "tests/render/detail/detail_scenes.h"

namespace sightline::test {
namespace {

constexpr Resolution kLiveSize{160, 90};

int greatestDifference(const Image& a, const Image& b) {
  int greatest = 0;
  for (std::size_t i = 0; i < a.rgba.size(); ++i) greatest = std::max(greatest, std::abs(a.rgba[i] - b.rgba.at(i)));
  return greatest;
}

/// A window without a display.
class LiveWindow {
 public:
  explicit LiveWindow(const SceneMaker& maker) : scene_(maker.build()) { renderer_.useLevels(allLevelsOf(scene_)); }

  LiveReport draw() { return live_.draw({view, objects, &annotations}, request, offscreen_.target()); }
  /// Returns the frames that it took.
  int finish() {
    int frames = 1;
    while (!draw().finished && frames < 10'000) ++frames;
    return frames;
  }
  Image picture() const { return readPicture(offscreen_.target()); }
  Image fullPicture() { return drawSmoothPicture(renderer_, {view, objects, &annotations}, kLiveSize).image; }

 private:
  HeadlessContext context_;
  Scene scene_;
  Renderer renderer_{scene_};
  LivePicture live_{renderer_};
  OffscreenTarget offscreen_{kLiveSize};

 public:
  View view{{{0, 40, 60}, {0, 0, 0}}};
  std::vector<ObjectId> objects = allOf(scene_);
  Annotations annotations;
  LiveRequest request{.budgetMilliseconds = 0.05};
};

SceneMaker glazedOrchard() {
  SceneMaker maker = orchard(16);
  for (const float z : {10.0F, 30.0F, 20.0F})
    maker.add("glass", box({-9, 0, z}, {9, 25, z + 1}), {.color = {z / 30, 0, 1, 0.4F}, .alphaMode = AlphaMode::Blend});
  return maker;
}

TEST(LivePicture, IsCoarseButWholeOverItsBudgetAndBecomesTheFullOneAtRest) {
  LiveWindow window(glazedOrchard());
  const LiveReport moving = window.draw();
  EXPECT_TRUE(moving.complete);
  EXPECT_GT(moving.tally.error, 2);
  EXPECT_GT(greatestDifference(window.picture(), window.fullPicture()), 40);

  EXPECT_GT(window.finish(), 10) << "in slices";
  const LiveReport resting = window.draw();
  EXPECT_EQ(resting.tally.error, 0);
  EXPECT_FALSE(resting.drawnAnew);
  EXPECT_LE(greatestDifference(window.picture(), window.fullPicture()), 1);

  window.view.camera.eye.x += 1;
  EXPECT_FALSE(window.draw().finished);
}

TEST(LivePicture, DoesNotRefineWhileInputWaits) {
  LiveWindow window(orchard(2));
  window.request = {.budgetMilliseconds = 1e6, .hurried = true};
  for (int frame = 0; frame < 20; ++frame) EXPECT_FALSE(window.draw().finished);
  window.request.hurried = false;
  EXPECT_LT(window.finish(), 6);
}

TEST(LivePicture, KeepsAFixedErrorAtRest) {
  LiveWindow window(orchard(16));
  window.request.detail = 1.5;
  window.finish();
  EXPECT_THAT(window.draw().tally.error, testing::AllOf(testing::Gt(0.5), testing::Le(1.5)));
}

TEST(LivePicture, DrawsTrafficAndASelectionOverTheFinishedPicture) {
  SceneMaker maker = orchard(4);
  maker.addMover("car", cube({0, 0, 0}, 9), {{{-20, 0, 20}, {20, 0, 20}, {20, 0, 25}}, 10});
  LiveWindow window(maker);
  window.request.trafficMoves = true;
  window.finish();
  const Image before = window.picture();
  window.view.time = 2;
  EXPECT_TRUE(window.draw().finished);
  const Image driven = window.picture();
  EXPECT_GT(greatestDifference(driven, before), 20);
  window.annotations.selected = ObjectId{5};
  EXPECT_TRUE(window.draw().finished);
  EXPECT_GT(greatestDifference(window.picture(), driven), 20);
}

TEST(LivePicture, FollowsTheObjectsOfACameraAtRest) {
  for (const bool observed : {false, true}) {
    LiveWindow window(orchard(4));
    if (observed) window.annotations.frustum = Camera{{0, 0, 900}, {0, 0, 999}};
    window.finish();
    const Image before = window.picture();
    window.objects.resize(3);
    EXPECT_EQ(window.draw().drawnAnew, observed) << "an observer is never shown what is no longer kept";
    window.finish();
    EXPECT_EQ(window.draw().tally.objects, 3);
    EXPECT_GT(greatestDifference(window.picture(), before), 40);
  }
}

TEST(LivePicture, SeesOverdrawBeforeItHasDrawnAFrame) {
  const auto errorAmong = [](double spacing) {
    SceneMaker maker;
    maker.add("box", cube({0, 0, -9}, 8));
    for (int i = 0; i < 3000; ++i) maker.addInstance("box", standingAt({0, 0, -spacing * (i + 1)}));
    LiveWindow window(maker);
    window.view = {};
    window.request.budgetMilliseconds = 30;
    return window.draw().tally.error;
  };
  EXPECT_GT(errorAmong(1e-4), 1.2);
  EXPECT_EQ(errorAmong(50), 0);
}

/// The errors of 300 frames whose plans take `estimateAt(frame, error)`.
template <class EstimateAt>
std::vector<double> errorsChosen(const EstimateAt& estimateAt) {
  DetailBudget budget;
  std::vector<double> errors;
  for (int frame = 0; frame < 300; ++frame) {
    budget.choose(50, [&](double error) { return DrawPlan{.milliseconds = estimateAt(frame, error)}; });
    errors.push_back(budget.error());
  }
  return errors;
}

TEST(DetailBudget, GetsCoarserAtOnceAndFinerSoon) {
  const std::vector<double> errors =
      errorsChosen([](int frame, double error) { return (frame / 100 == 1 ? 700 : 2) / (error * error + 0.1); });
  EXPECT_EQ(errors[0], 0);
  EXPECT_EQ(errors[100], 4);
  EXPECT_EQ(errors[230], 0);
}

TEST(DetailBudget, DoesNotFollowTheNoiseOfFrameTimes) {
  for (int load = 100; load < 400; load += 20) {
    const std::vector<double> errors = errorsChosen([&](int frame, double error) {
      return static_cast<float>(load) * Random(frame).between(0.85F, 1.15F) / (error * error + 0.1);
    });
    int changes = 0;
    for (std::size_t i = 1; i < errors.size(); ++i) changes += errors[i] != errors[i - 1] ? 1 : 0;
    EXPECT_LE(changes, 1) << load;
  }
}

TEST(DetailBudget, GivesUpNoDetailForNothing) {
  EXPECT_THAT(errorsChosen([](int, double error) { return 200 + 300 / (error * error + 0.1); }), testing::Each(2.8));
}

TEST(SpeedGauge, LearnsFromADeviceThatTimesItself) {
  const HeadlessContext context;
  const OffscreenTarget offscreen(kLiveSize);
  SpeedGauge gauge(false);
  const auto runFrames = [&](double estimate) {
    for (int frame = 0; frame < 10; ++frame) {
      gauge.begin();
      glClear(GL_COLOR_BUFFER_BIT);
      gauge.end(estimate);
      finishDrawing();
    }
    return gauge.slowness();
  };
  EXPECT_EQ(runFrames(0), 1);
  EXPECT_LT(runFrames(1e9), 0.3);
  const double before = gauge.slowness();
  EXPECT_GT(runFrames(1e-9), 1000 * before) << "frames that are all far too slow are believed at once";
  EXPECT_EQ(glGetError(), GL_NO_ERROR);
}

}  // namespace
}  // namespace sightline::test
