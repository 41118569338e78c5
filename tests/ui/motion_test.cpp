#include <gmock/gmock.h>

#include <atomic>
#include <semaphore>

#include "core/geometry/frustum.h"
#include "core/support/random.h"
#include "core/walking/tour.h"
#include "tests/support/eventually.h"
#include "tests/support/hill_town.h"
#include "ui/session/camera/navigation.h"
#include "ui/session/camera/pilot.h"
#include "ui/session/culling/live_culling.h"
#include "ui/session/name_search.h"

namespace sightline::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr Steering kAhead{.move = {0, 0, 1}};

/// A yard with a wall across it at z = -10, and stairs that rise along +X to a landing 2 m up.
Scene yard() {
  Soup stairs;
  for (int i = 0; i < 10; ++i) {
    const auto step = static_cast<float>(i);
    stairs = stairs + box({5 + 0.3F * step, 0, -2}, {15, 0.2F * (step + 1), 2});
  }
  return SceneMaker()
      .add("ground", box({-30, -1, -30}, {30, 0, 30}))
      .add("wall", quad({-30, 0, -10}, {30, 0, -10}, {30, 5, -10}, {-30, 5, -10}))
      .add("stairs", stairs)
      .build();
}

class PilotTest : public testing::Test {
 protected:
  void stand(const DVec3& eye, const DVec3& direction) { pilot.placeAt(state, {eye, eye + direction}); }
  void run(const Steering& steering, double seconds, int frames) {
    for (int i = 0; i < frames; ++i) pilot.advance(state, steering, seconds / frames);
  }

  World world{yard()};
  Pilot pilot{world, {}, [] {}};
  ViewerState state{.speed = 2};
};

TEST_F(PilotTest, CoversTheSameWayAtAnyFrameRate) {
  for (const int frames : {1, 7, 240}) {
    stand({0, kEyeHeight, 0}, {0, -0.5, 1});
    run(kAhead, 3, frames);
    EXPECT_LT(glm::distance(state.camera.eye, DVec3(0, kEyeHeight, 6)), 1e-3) << frames << " frames";
  }
}

TEST_F(PilotTest, HurriesAndDoesNotGainOnTheDiagonal) {
  stand({0, kEyeHeight, 0}, {0, 0, 1});
  run({.move = {1, 0, 1}, .hurry = true}, 1, 10);
  EXPECT_LT(glm::distance(state.camera.eye, DVec3(-8 / std::sqrt(2), kEyeHeight, 8 / std::sqrt(2))), 1e-3);
}

TEST_F(PilotTest, SlidesAlongAWall) {
  stand({-20, kEyeHeight, -8}, {1, 0, -1});
  run(kAhead, 10, 100);
  EXPECT_NEAR(state.camera.eye.z, -9.7, 0.2);
  EXPECT_NEAR(state.camera.eye.x, -20 + 20 / std::sqrt(2), 0.1);
}

TEST_F(PilotTest, ClimbsStairsAndFallsOffTheirEnd) {
  stand({0, kEyeHeight, 0}, {1, 0, 0});
  run(kAhead, 6, 30);
  EXPECT_NEAR(state.camera.eye.y, 2 + kEyeHeight, 1e-3);
  run(kAhead, 3, 30);
  EXPECT_NEAR(state.camera.eye.y, kEyeHeight, 1e-3);
  EXPECT_FALSE(pilot.underWay(state));
}

TEST_F(PilotTest, NoWalkPassesTheWallOrLeavesTheGround) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Random random(seed);
    stand({0, kEyeHeight, 0}, {0, 0, -1});
    state.speed = random.between(1, 40);
    for (int frame = 0; frame < 60; ++frame) {
      const Steering steering{.move = {random.between(-1, 1), 0, 1}, .turn = {random.between(-0.5, 0.5), 0}};
      pilot.advance(state, steering, random.between(0.001F, 0.5F));
      ASSERT_TRUE((Box{{-30, 1.69, -10}, {30, 3.71, 30}}.contains(state.camera.eye))) << "seed " << seed;
    }
  }
}

TEST_F(PilotTest, FliesThroughWallsAndLandsAgain) {
  stand({0, kEyeHeight, 0}, {0, 0, -1});
  run({.move = {0, 1, 0}}, 0.25, 2);
  EXPECT_FALSE(state.walking);
  run(kAhead, 3, 10);
  EXPECT_LT(glm::distance(state.camera.eye, DVec3(0, kEyeHeight + 1.5, -18)), 1e-3);

  EXPECT_TRUE(pilot.toggleWalking(state));
  run({}, 1, 10);
  EXPECT_NEAR(state.camera.eye.y, kEyeHeight, 1e-3);

  stand({100, 5, 0}, {0, 0, -1});
  EXPECT_FALSE(pilot.toggleWalking(state));
}

TEST_F(PilotTest, FliesToWhereTheWholeObjectIsInView) {
  stand({0, kEyeHeight, 20}, {0, 0, 1});
  pilot.flyTo(state, ObjectId{2});
  run({}, 2, 20);
  EXPECT_FALSE(pilot.underWay(state));
  EXPECT_EQ(Frustum(state.camera).classify(world.scene().objects[2].bounds), Containment::Inside);
}

TEST_F(PilotTest, PlaysAPathUntilTheHandOrItsEndStopsIt) {
  std::vector<Camera> path;
  for (int x = 0; x <= 60; ++x) path.push_back({DVec3(x, 9, 0), DVec3(x, 9, -1)});
  Pilot guide(world, path, [] {});
  state.touring = true;
  guide.advance(state, {}, 0.5);
  EXPECT_NEAR(state.camera.eye.x, 30, 1e-6);
  guide.advance(state, {.turn = {0.1, 0}}, 0.25);
  EXPECT_FALSE(state.touring);
  state.touring = true;
  guide.advance(state, {}, 1);
  EXPECT_EQ(state.camera, path.back());
  EXPECT_FALSE(state.touring);
}

/// Where a walk of four seconds along +X ends, from the middle of a floor that has this on it.
DVec3 endOfWalkPast(const Soup& obstacle, const DVec3& direction = {1, 0, 0}) {
  const World world(SceneMaker().add("floor", box({-30, -1, -30}, {30, 0, 30})).add("obstacle", obstacle).build());
  Pilot pilot(world, {}, [] {});
  ViewerState state{.speed = 2};
  pilot.placeAt(state, {kToEye, DVec3(kToEye) + direction});
  for (int i = 0; i < 240; ++i) pilot.advance(state, kAhead, 1.0 / 60);
  return state.camera.eye;
}

TEST(Walking, ClimbsInferredGround) {
  const HillTown town(3);
  const World world(town.build());
  Pilot pilot(world, {}, [] {});
  ViewerState state{.speed = 4};
  pilot.placeAt(state, {{0, 430, 10}, {1, 430, 10}});
  ASSERT_TRUE(pilot.toggleWalking(state));
  pilot.advance(state, {}, 3);
  pilot.advance(state, kAhead, 20);
  EXPECT_TRUE(state.walking);
  EXPECT_NEAR(state.camera.eye.x, 80, 0.1);
  EXPECT_NEAR(state.camera.eye.y, town.hillAt(80, 10) + kEyeHeight, HillTown::kUnevenness);
}

TEST(Walking, PassesThroughAClosedDoor) {
  for (const auto& [name, passes] : {std::pair("front door", true), std::pair("screen", false)}) {
    const World world(
        SceneMaker().add("floor", box({-9, -1, -9}, {9, 0, 9})).add(name, box({2, 0, -1}, {2.1F, 2, 1})).build());
    const Camera start{{0, kEyeHeight, 0}, {1, kEyeHeight, 0}};
    EXPECT_EQ(Walker().walked(start, {0, 5}, Obstacles(world)).eye.x > 2, passes) << name;
  }
}

TEST(Walking, StepsDownOntoGroundButNotOntoALedgeOverTheVoid) {
  for (const auto& [end, stepsDown] : {std::pair(9.0F, true), std::pair(2.4F, false)}) {
    const World world(SceneMaker()
                          .add("floor", box({-9, -1, -9}, {2, 0, 9}))
                          .add("below", box({2, -2, -9}, {end, -1.3F, 9}))
                          .build());
    const Camera start{{0, kEyeHeight, 0}, {1, kEyeHeight, 0}};
    EXPECT_EQ(Walker().walked(start, {0, 5}, Obstacles(world)).eye.x > 2.05, stepsDown) << end;
  }
}

TEST(Walking, DoesNotLeapOntoATable) {
  const DVec3 eye = endOfWalkPast(box({2, 0.72F, -1}, {20, 0.76F, 1}));
  EXPECT_NEAR(eye.x, 2, 0.3);
  EXPECT_NEAR(eye.y, kEyeHeight, 1e-3);
}

TEST(Walking, StopsUnderASlopingRoof) {
  const DVec3 eye = endOfWalkPast(quad({0, 3, -5}, {6, 0, -5}, {6, 0, 5}, {0, 3, 5}));
  EXPECT_NEAR(eye.x, 2.4, 0.2);
  EXPECT_NEAR(eye.y, kEyeHeight, 1e-3);
}

TEST(Walking, KeepsOffAWallThatItGrazes) {
  const DVec3 eye = endOfWalkPast(box({-10, 0, 0.3F}, {20, 3, 1}), {1, 0, 0.05});
  EXPECT_NEAR(eye.x, 8, 0.1);
  EXPECT_LT(eye.z, 0.2);
}

TEST(Walking, PassesANarrowDoorAndStepsOverATwig) {
  const Soup door = box({2, 0, -5}, {2.3F, 3, -0.2F}) + box({2, 0, 0.4F}, {2.3F, 3, 5});
  const Soup twig = box({7.97F, 0.3F, -0.02F}, {8.03F, 0.32F, 0.02F});
  EXPECT_LT(glm::distance(endOfWalkPast(door + twig), DVec3(8, kEyeHeight, 0)), 1e-3);
}

TEST(Walking, BrushesThroughLeavesButNotThroughTheSameQuadsJoinedUp) {
  const auto slope = [](float gap) {
    Soup soup;
    for (const float y : {0.0F, 1.0F})
      for (const float z : {-1.5F, -0.5F, 0.5F}) {
        const float top = y + 1 - gap;
        soup = soup + quad({2 + y / 4, y, z}, {2 + y / 4, y, z + 1 - gap}, {2 + top / 4, top, z + 1 - gap},
                           {2 + top / 4, top, z});
      }
    return soup;
  };
  EXPECT_LT(glm::distance(endOfWalkPast(slope(0.125F)), DVec3(8, kEyeHeight, 0)), 1e-3);
  EXPECT_LT(endOfWalkPast(slope(0)).x, 2);
}

TEST(Walking, TakesTheSameTurnsRoundTrunksAtAnyFrameRate) {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    Random random(seed);
    Soup trunks;
    for (int i = 0; i < 300; ++i) {
      const Vec3 foot(random.between(2, 40), 0, random.between(-8, 8));
      const auto rim = [&](float side) { return foot + 0.3F * Vec3(std::cos(side), 0, std::sin(side)); };
      for (const float side : {0.0F, 1.0F, 2.0F, 3.0F, 4.0F, 5.0F, 6.0F})
        trunks = trunks + quad(rim(side), rim(side + 1), rim(side + 1) + Vec3(0, 4, 0), rim(side) + Vec3(0, 4, 0));
    }
    const World world(SceneMaker().add("floor", box({-60, -1, -60}, {60, 0, 60})).add("trunks", trunks).build());
    const auto endAt = [&](int framesPerSecond) {
      Pilot pilot(world, {}, [] {});
      ViewerState state{.speed = 5};
      pilot.placeAt(state, {kToEye, DVec3(kToEye) + DVec3(1, 0, 0.1)});
      for (int i = 0; i < 8 * framesPerSecond; ++i) pilot.advance(state, kAhead, 1.0 / framesPerSecond);
      return state.camera.eye;
    };
    EXPECT_LT(glm::distance(endAt(5), endAt(144)), 0.01) << "seed " << seed;
  }
}

TEST_F(PilotTest, FallsAlikeAtAnyFrameRate) {
  const auto heightAfterTheEdge = [&](int frames) {
    stand({14, 2 + kEyeHeight, 0}, {1, 0, 0});
    run(kAhead, 0.7, frames);
    return state.camera.eye.y;
  };
  for (const int frames : {1, 5, 200}) EXPECT_NEAR(heightAfterTheEdge(frames), 2 + kEyeHeight - 0.8, 0.2) << frames;
}

TEST(Looking, StopsShortOfStraightUp) {
  const Camera camera = turned({}, 0, 10);
  EXPECT_GT(camera.axes().ahead.y, 0.999);
  EXPECT_NEAR(camera.axes().right.x, 1, 1e-9);
}

/// Culls everything, and explains only when it is let.
class SlowCuller final : public Culler {
 public:
  const CullResult& cull(const View& /*view*/) override {
    EXPECT_FALSE(explaining) << "two threads use the culler";
    return nothing_;
  }
  Explanation explain(ObjectId /*object*/) override {
    explaining = true;
    ++explanations;
    gate.acquire();
    explaining = false;
    return {.verdict = Verdict::Occluded, .occluders = {ObjectId{1}}};
  }

  std::counting_semaphore<> gate{0};
  std::atomic<bool> explaining = false;
  std::atomic<int> explanations = 0;

 private:
  CullResult nothing_;
};

TEST(LiveCulling, WalksOnWhileAnExplanationTakesItsTime) {
  const World world(yard());
  const auto culler = std::make_shared<SlowCuller>();
  LiveCulling culling(world, {culler}, [] {});
  ViewerState state{.camera = {{0, 1, 0}, {0, 1, -1}}, .selected = ObjectId{0}};
  const auto update = [&](double stride, double seconds) {
    state.camera = flown(state.camera, {0, 0, stride});
    culling.update(state, seconds);
    return !culling.lent();
  };

  EXPECT_TRUE(eventually([&] { return !update(0, 0) && culler->explaining; }));
  update(0, 1);
  EXPECT_FALSE(culling.frame().result.fallback) << "a camera at rest keeps its frame";
  update(0.1, 1);
  EXPECT_TRUE(culling.frame().result.fallback);
  EXPECT_THAT(culling.frame().result.visible, testing::Contains(ObjectId{1}));

  culler->gate.release(10);
  ASSERT_TRUE(eventually([&] { return update(1e-4, 1); }));
  for (int i = 0; i < 20; ++i) update(0.1, 1);
  EXPECT_EQ(culler->explanations, 1) << "nothing is asked on the move";
  EXPECT_FALSE(culling.isCurrent(*culling.answerOn(std::nullopt)));

  ASSERT_TRUE(eventually([&] { return update(0, 1); }));
  for (int i = 0; i < 20; ++i) update(0, 1);
  EXPECT_EQ(culler->explanations, 2) << "one answer serves a camera at rest";
  EXPECT_TRUE(culling.isCurrent(*culling.answerOn(std::nullopt)));
  EXPECT_FALSE(culling.waiting());
}

TEST(NameSearch, IgnoresCaseAndPutsExactMatchesFirst) {
  SceneMaker maker;
  for (const char* name : {"Old Mill 3", "mill", "ÉCOLE Ωμέγα Ёлка", "100% ##", "\xC3"})
    maker.add(name, cube({0, 0, 0}));
  const Scene scene = maker.build();
  EXPECT_THAT(objectsMatching(scene, "MILL"), ElementsAre(ObjectId{1}, ObjectId{0}));
  EXPECT_THAT(objectsMatching(scene, "école ωμέγα ёЛКА"), ElementsAre(ObjectId{2}));
  EXPECT_THAT(objectsMatching(scene, "3"), ElementsAre(ObjectId{3}, ObjectId{0}));
  EXPECT_THAT(objectsMatching(scene, "% #"), ElementsAre(ObjectId{3}));
  EXPECT_THAT(objectsMatching(scene, ".*"), IsEmpty());
}

}  // namespace
}  // namespace sightline::test
