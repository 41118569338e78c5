#include <gmock/gmock.h>

#include <semaphore>

#include "tests/support/eventually.h"
#include "tests/support/test_scenes.h"
#include "ui/session/culling/live_culling.h"
#include "ui/session/name_search.h"

namespace sightline::test {
namespace {

constexpr ObjectId kShed{0};

Scene shedBehindWall() {
  return SceneMaker().add("Łódź ΟΔΌΣ", cube({1, 1.5, -30})).add("wall", box({-5, -1, -4}, {7, 9, -3})).build();
}

std::vector<std::shared_ptr<Culler>> everyCullerOf(const World& world) {
  std::vector<std::shared_ptr<Culler>> cullers;
  for (const CullerKind& kind : cullerKinds()) cullers.push_back(kind.make(world, {}));
  return cullers;
}

/// Culls everything, once for each time that it is let.
class GatedCuller final : public Culler {
 public:
  const CullResult& cull(const View& /*view*/) override {
    gate.acquire();
    return nothing_;
  }
  Explanation explain(ObjectId /*object*/) override { return {}; }

  std::counting_semaphore<> gate{0};

 private:
  CullResult nothing_;
};

TEST(FrameCulling, TheFrustumStandsInUntilALateFrameIsReady) {
  const World world(shedBehindWall());
  const auto culler = std::make_shared<GatedCuller>();
  LiveCulling culling(world, {culler}, [] {});
  const ViewerState state{.camera = {{1, 1.5, 1}, {1, 1.5, -10}}};
  culling.update(state, 1);
  EXPECT_TRUE(culling.frame().result.fallback);
  EXPECT_EQ(culling.verdictOn(kShed), Verdict::Drawn);
  culler->gate.release(100);
  EXPECT_TRUE(eventually([&] {
    culling.update(state, 1);
    return culling.verdictOn(kShed) == Verdict::Occluded;
  }));
}

/// Drawing is said to take no time at all, so that no culler pays.
class BackedOffTest : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_TRUE(eventually([&] {
      move();
      return culling.frame().backedOff;
    }));
  }

  void frame() {
    culling.update(state, 0.05);
    culling.noteDrawing({culling.frame().triangles, 0});
  }
  void move() {
    state.camera.eye.x += 1e-6;
    frame();
  }

  static Scene sceneWithTraffic() {
    return SceneMaker()
        .add("shed", cube({1, 1.5, -30}))
        .add("wall", box({-5, -1, -4}, {7, 9, -3}))
        .addMover("car", cube({0, 0, 0}), {{{0, 0, 9}, {9, 0, 9}, {9, 0, 20}}, 1})
        .build();
  }

  const World world{sceneWithTraffic()};
  LiveCulling culling{world, everyCullerOf(world), [] {}};
  ViewerState state{.camera = {{1, 1.5, 1}, {1, 1.5, -10}}, .culler = cullerKinds().size() - 1};
};

TEST_F(BackedOffTest, SaysSoAndExplainsNothingUntilTheCameraRests) {
  state.selected = kShed;
  move();
  EXPECT_TRUE(culling.frame().result.fallback);
  EXPECT_THAT(culling.frame().status, testing::HasSubstr("Backed off"));
  EXPECT_EQ(culling.verdictOn(kShed), Verdict::Drawn);
  EXPECT_FALSE(culling.isAtHand(state.culler));
  EXPECT_TRUE(culling.waiting());

  ASSERT_TRUE(eventually([&] {
    frame();
    return culling.answerOn(std::nullopt) != nullptr;
  }));
  EXPECT_FALSE(culling.frame().backedOff);
  EXPECT_EQ(culling.verdictOn(kShed), Verdict::Occluded);
  EXPECT_EQ(culling.answerOn(std::nullopt)->explanation.verdict, Verdict::Occluded);
}

TEST_F(BackedOffTest, AtRestItLastsOnlyWhileTrafficRuns) {
  for (int i = 0; i < 10; ++i) frame();
  EXPECT_TRUE(eventually([&] {
    frame();
    return culling.frame().backedOff;
  }));
  state.trafficRuns = false;
  EXPECT_TRUE(eventually([&] {
    frame();
    return culling.verdictOn(kShed) == Verdict::Occluded;
  }));
  EXPECT_FALSE(culling.waiting());
}

TEST_F(BackedOffTest, AnotherCullerStartsAfresh) {
  --state.culler;
  move();
  EXPECT_FALSE(culling.frame().backedOff);
  state.culler = 0;
  for (int i = 0; i < 5; ++i) move();
  EXPECT_FALSE(culling.frame().backedOff);
}

TEST(SecondOpinion, EveryCullerIsHeardAndThenAllRests) {
  const World world(shedBehindWall());
  LiveCulling culling(world, everyCullerOf(world), [] {});
  const ViewerState state{.camera = {{1, 1.5, 1}, {1, 1.5, -10}}, .culler = 1, .selected = kShed};
  for (std::size_t i = kFirstOcclusionCuller; i < cullerKinds().size(); ++i)
    EXPECT_TRUE(eventually([&] {
      culling.update(state, 1);
      return culling.opinionOf(i).value_or(Opinion{}).verdict == Verdict::Occluded;
    }));
  EXPECT_EQ(culling.verdictOn(kShed), Verdict::Drawn);
  EXPECT_FALSE(culling.waiting());
}

TEST(SecondOpinion, KeepsItsCullerOutOfOtherHands) {
  const World world(shedBehindWall());
  const auto plain = std::make_shared<FrustumCuller>(world.scene());
  const auto gated = std::make_shared<GatedCuller>();
  LiveCulling culling(world, {plain, plain, gated}, [] {});
  ViewerState state{.camera = {{0, 1, 0}, {0, 1, -1}}, .selected = kShed};
  EXPECT_TRUE(eventually([&] {
    culling.update(state, 1);
    return culling.answerOn(std::nullopt) != nullptr && !culling.lent() && !culling.waiting();
  }));
  state.culler = 2;
  state.selected.reset();
  culling.update(state, 1);
  EXPECT_FALSE(culling.isAtHand(2));

  gated->gate.release(10'000);
  EXPECT_TRUE(eventually([&] {
    culling.update(state, 1);
    return culling.isAtHand(2);
  }));
}

TEST(NameSearch, IgnoresAccentsAndListsAllForNoText) {
  const Scene scene = shedBehindWall();
  EXPECT_THAT(objectsMatching(scene, "lodz οδος"), testing::ElementsAre(kShed));
  EXPECT_THAT(objectsMatching(scene, "ŁO\u0301D"), testing::ElementsAre(kShed));
  EXPECT_THAT(objectsMatching(scene, ""), testing::ElementsAre(kShed, ObjectId{1}));
}

}  // namespace
}  // namespace sightline::test
