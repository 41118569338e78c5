#include "render/timing/back_off.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <glm/gtc/matrix_transform.hpp>

#include "core/support/random.h"
#include "render/draw_order.h"
#include "render/timing/benchmark.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

/// 600,000 triangles in front of the default camera.
const Scene& crowd() {
  static const Scene kScene = [] {
    Soup heavy;
    for (int i = 0; i < 10; ++i) heavy = heavy + cube({0, 0, -50});
    SceneMaker maker;
    maker.add("first", heavy);
    for (std::size_t i = 1; i < 5000; ++i)
      maker.addInstance("twin", DTransform(glm::translate(glm::dmat4(1), {0, 0, -static_cast<double>(i)})));
    return maker.build();
  }();
  return kScene;
}

/// What a culler does in one frame.
struct Showing {
  double milliseconds = 0;
  double keptShare = 1;
};

/// Follows a script in which a view's time is the number of its frame, and takes time only on the fake clock.
class ScriptedCuller final : public Culler {
 public:
  ScriptedCuller(std::span<const Showing> script, double& now, double coldFactor)
      : script_(script), now_(now), coldFactor_(coldFactor) {}

  const CullResult& cull(const View& view) override {
    const Showing& showing = script_[static_cast<std::size_t>(view.time)];
    now_ += showing.milliseconds * (std::exchange(latestTime_, view.time) == view.time - 1 ? 1 : coldFactor_);
    result_.visible.resize(static_cast<std::size_t>(showing.keptShare * static_cast<double>(crowd().objects.size())));
    return result_;
  }
  Explanation explain(ObjectId /*object*/) override { return {}; }

 private:
  std::span<const Showing> script_;
  double& now_;
  double coldFactor_;
  double latestTime_ = -1;
  CullResult result_;
};

struct Machine {
  double pixelMilliseconds = 10;
  double triangleMilliseconds = 1e-4;
  double coldFactor = 1;  ///< how much longer the culler takes after it has missed a frame

  double timeFor(std::uint64_t triangles) const {
    return pixelMilliseconds + triangleMilliseconds * static_cast<double>(triangles);
  }
  double frustumFrame() const { return timeFor(crowd().triangleCount); }

  std::vector<FrameCost> run(std::span<const Showing> script, bool backsOff = true) const {
    double now = 0;
    ScriptedCuller culler(script, now, coldFactor);
    std::vector<View> views(script.size());
    for (std::size_t i = 0; i < views.size(); ++i) views[i].time = static_cast<double>(i);
    const auto draw = [&](const View&, std::span<const ObjectId> kept) {
      now += timeFor(trianglesIn(crowd(), kept));
      return DrawTally();
    };
    return measureFrames(crowd(), culler, views, {draw, backsOff, [&] { return now; }});
  }
};

TEST(BackOff, KeepsAnyCullerWithinFivePercentOfTheFrustum) {
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    Random random(seed);
    const double speed = random.between(0.2F, 3);
    const Machine machine{speed * random.between(2, 15), speed * 1e-4, random.between(1, 3)};
    std::vector<Showing> script;
    while (script.size() < 400)
      script.insert(script.end(), 1 + random.below(150),
                    {machine.frustumFrame() * random.between(0.1F, 1), random.between(0.9F, 1)});
    EXPECT_LT(summarize(machine.run(script)).frame, 1.05 * machine.frustumFrame()) << "seed " << seed;
    EXPECT_GT(summarize(machine.run(script, false)).frame, 1.05 * machine.frustumFrame()) << "seed " << seed;
  }
}

TEST(BackOff, LeavesAloneACullerThatPaysOrCostsNextToNothing) {
  for (const Showing showing : {Showing{20, 0.1}, Showing{1, 1}}) {
    std::vector<Showing> script(100, showing);
    script[0].milliseconds = 5000;
    script[50].milliseconds += 20;
    EXPECT_EQ(summarize(Machine().run(script)).backedOff, 0) << "neither set-up nor a hiccup counts against it";
  }
}

TEST(BackOff, FollowsTheCameraUpAndDownAgain) {
  std::vector<Showing> script(300, {2, 0.02});
  std::ranges::fill(std::span(script).subspan(100, 100), Showing{30, 0.99});
  const std::vector<FrameCost> frames = Machine().run(script);
  const auto among = [&](std::size_t first, std::size_t count) {
    return summarize(std::span(frames).subspan(first, count));
  };
  EXPECT_EQ(among(0, 100).backedOff, 0);
  EXPECT_GT(among(100, 100).backedOff, 90);
  EXPECT_EQ(among(100, 100).fallbacks, among(100, 100).backedOff);
  EXPECT_EQ(frames[105].triangles, crowd().triangleCount);
  EXPECT_EQ(among(240, 60).backedOff, 0);
}

TEST(BackOff, EarnsLittleForHidingWhatWasDrawnCoarsely) {
  const std::uint64_t all = crowd().triangleCount;
  const auto backsOff = [&](std::uint64_t kept, const DrawTally& drawn) {
    BackOff backOff(crowd());
    backOff.noteDrawing({all, 40, drawn});
    backOff.noteCulling({}, kept, 8);
    backOff.noteDrawing({kept, 40, drawn});
    return backOff.active();
  };
  const DrawTally coarse{.triangles = 60'000, .surfels = 1'000'000, .error = 2};
  EXPECT_FALSE(backsOff(all / 2, {}));
  EXPECT_TRUE(backsOff(all / 2, coarse));
  EXPECT_FALSE(backsOff(all / 50, coarse)) << "what is left is quicker to draw even in full";
}

TEST(BackOff, AFrameCulledOnRequestCostsNothingAndMayEndIt) {
  BackOff backOff(crowd());
  const std::uint64_t all = crowd().triangleCount;
  const auto frame = [&](std::uint64_t kept) {
    backOff.noteCulling({}, kept, 30);
    backOff.noteDrawing({kept, Machine().timeFor(kept)});
  };
  frame(all);
  frame(all);
  ASSERT_TRUE(backOff.active());
  frame(all / 10);
  EXPECT_FALSE(backOff.active());

  while (!backOff.active()) frame(all);
  for (int i = 0; i < 60 && backOff.active(); ++i) frame(all);
  EXPECT_FALSE(backOff.active()) << "the allowance has paid for another try";
}

}  // namespace
}  // namespace sightline::test
