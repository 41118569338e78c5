#include "core/exact/exact_query.h"

#include <gmock/gmock.h>

#include "tests/support/random_scenes.h"
#include "tests/support/sight_oracle.h"

namespace sightline::test {
namespace {

using testing::ElementsAre;

TurnedBox cubeAt(const DVec3& center, double half = 0.5) { return {center, DVec3(half)}; }

/// The share of the way from a point in the box at which a segment leaves it.
double leavingShare(const TurnedBox& box, const DVec3& inside, const DVec3& to) {
  const DVec3 start = box.offsetOf(inside);
  const DVec3 along = box.offsetOf(to) - start;
  double share = 1;
  for (int axis = 0; axis < 3; ++axis)
    if (along[axis] != 0)
      share = std::min(share, (std::copysign(box.halfSize[axis], along[axis]) - start[axis]) / along[axis]);
  return share;
}

std::array<DVec3, 2> randomSegmentBetween(const TurnedBox& from, const TurnedBox& to, Random& random) {
  const auto pointIn = [&](const TurnedBox& box) {
    return box.pointAt(glm::clamp(DVec3(randomPointIn({Vec3(-1.5F), Vec3(1.5F)}, random)), -1.0, 1.0));
  };
  const DVec3 a = pointIn(from);
  const DVec3 b = pointIn(to);
  return {glm::mix(a, b, leavingShare(from, a, b)), glm::mix(b, a, leavingShare(to, b, a))};
}

/// A witness must be free, and the occluders of a hidden pair must stop every ray on their own.
void expectBorneOut(const SightOracle& oracle, const TurnedBox& from, const TurnedBox& to, const ExactAnswer& answer,
                    Random& random) {
  if (answer.sight == Sight::Visible) {
    const auto [a, b] = answer.witness;
    EXPECT_LT(glm::distance(from.nearestTo(a), a) + glm::distance(to.nearestTo(b), b), 1e-9);
    const double leaves = leavingShare(from.grown(1e-3), a, b);
    const double enters = 1 - leavingShare(to.grown(1e-3), b, a);
    EXPECT_FALSE(leaves < enters && oracle.isBlocked(glm::mix(a, b, leaves), glm::mix(a, b, enters)));
  }
  for (int ray = 0; ray < 200 && answer.sight == Sight::Hidden; ++ray) {
    const auto [a, b] = randomSegmentBetween(from, to, random);
    ASSERT_TRUE(oracle.isBlocked(a, b, answer.occluders));
  }
}

TEST(ExactQuery, AgreesWithRaysInUntidyScenes) {
  std::array<int, 3> answers{};
  for (std::uint64_t seed = 0; seed < seedCount(40) && !HasFailure(); ++seed) {
    const Scene scene = randomScene(seed);
    const ExactQuery query(scene);
    const SightOracle oracle(scene);
    const SightOracle strictOracle(scene, 0);
    Random random(seed);
    const auto randomBox = [&] {
      const Box near = scene.object(idAt<ObjectId>(random.below(scene.objects.size()))).bounds;
      if (random.chance(0.3F)) return TurnedBox::around(near);
      TurnedBox box{randomPointIn(near.grown(2), random), randomPointIn({Vec3(-0.2F), Vec3(1)}, random),
                    random.between(0, 7)};
      box.halfSize = glm::max(box.halfSize, 0.0);
      return box;
    };
    for (int pair = 0; pair < 60; ++pair) {
      SCOPED_TRACE("seed " + std::to_string(seed) + ", pair " + std::to_string(pair));
      const TurnedBox from = randomBox();
      const TurnedBox to = randomBox();
      const ExactAnswer answer = query.between(from, to);
      ++answers[static_cast<std::size_t>(answer.sight)];
      expectBorneOut(answer.sight == Sight::Hidden ? oracle : strictOracle, from, to, answer, random);
    }
  }
  const auto [visible, hidden, undecided] = answers;
  EXPECT_GT(hidden * 10, visible);
  EXPECT_LT(undecided * 100, hidden + visible);
}

/// Small triangles and folded pairs of them, thrown between the boxes, hide only together. One line is kept free, with
/// an opening round it of a millionth of the scene.
TEST(ExactQuery, FindsTheOneOpeningAmongManyOccludersOrProvesThatItIsShut) {
  constexpr float kOpening = 1e-6F * 12;
  const TurnedBox from = cubeAt({0, 0, -5.5});
  const TurnedBox to = cubeAt({0, 0, 5.5});
  int shut = 0;
  for (std::uint64_t seed = 0; seed < seedCount(10) && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const Vec3 start = randomPointIn({{-0.4F, -0.4F, -5}, {0.4F, 0.4F, -5}}, random);
    const Vec3 end = randomPointIn({{-0.4F, -0.4F, 5}, {0.4F, 0.4F, 5}}, random);
    SceneMaker maker;
    for (int blade = 0; blade < 60; ++blade) {
      const Vec3 onLine = glm::mix(start, end, random.between(0.2F, 0.8F));
      const Vec3 out = glm::normalize(glm::cross(end - start, randomPointIn({Vec3(-1), Vec3(1)}, random)));
      const Vec3 along = glm::normalize(glm::cross(out, end - start)) + (end - start) * random.between(-0.05F, 0.05F);
      const Vec3 edge = onLine + out * (kOpening / 2);
      const Vec3 left = edge - along * random.between(0.3F, 1.5F);
      const Vec3 right = edge + along * random.between(0.3F, 1.5F);
      const Vec3 tip = edge + out * random.between(0.3F, 2);
      maker.add("blade", {left, right, tip, right, tip, tip + along + (end - start) * random.between(-0.1F, 0.1F)});
    }
    const Scene open = maker.build();
    const ExactAnswer answer = ExactQuery(open).between(from, to);
    ASSERT_EQ(answer.sight, Sight::Visible);
    expectBorneOut(SightOracle(open, 0), from, to, answer, random);

    const Vec3 plug = glm::mix(start, end, 0.5F);
    const Scene plugged = maker.add("plug", cube(plug, 1e-3F)).build();
    const ExactAnswer after = ExactQuery(plugged).between(from, to);
    expectBorneOut(SightOracle(plugged, after.sight == Sight::Hidden ? kOpening / 2 : 0), from, to, after, random);
    shut += after.sight == Sight::Hidden ? 1 : 0;
  }
  EXPECT_GT(shut, 0);
}

TEST(ExactQuery, CountsOnlyOpaqueSurfacesBetweenTheBoxes) {
  const Soup wall = quad({-9, -9, 0}, {9, -9, 0}, {9, 9, 0}, {-9, 9, 0});
  const Scene scene =
      SceneMaker().add("pane", cube({0, 0, 3}, 2), {.alphaMode = AlphaMode::Blend}).add("wall", wall).build();
  const ExactQuery query(scene);
  EXPECT_THAT(query.between(cubeAt({0, 0, -5}), cubeAt({0, 0, 6})).occluders, ElementsAre(ObjectId{1}));
  EXPECT_EQ(query.between(cubeAt({0, 0, 1}), cubeAt({0, 0, 6})).sight, Sight::Visible);
  EXPECT_EQ(query.between(cubeAt({0, 0, -5}), cubeAt({0, 0, 0.4})).sight, Sight::Visible);
  EXPECT_EQ(query.between(cubeAt({0, 0, -5}), cubeAt({0, 0, 0.5})).sight, Sight::Visible);
  EXPECT_EQ(query.between(cubeAt({0, 0, -5}), cubeAt({0, 0, 0.501})).sight, Sight::Hidden);
  EXPECT_EQ(query.between(cubeAt({0, 0, -5}, 0), cubeAt({0, 0, 5}, 0)).sight, Sight::Hidden);
  EXPECT_EQ(query.between(cubeAt({0, 0, -0.5}), cubeAt({0.3, 0, 0.5})).sight, Sight::Visible);
  EXPECT_EQ(query.between(cubeAt({0, 0, 0}, 3), cubeAt({0, 0, 0})).sight, Sight::Visible);
  EXPECT_EQ(query.between(cubeAt({NAN, 0, -5}), cubeAt({0, 0, 6})).sight, Sight::Undecided);
}

TEST(ExactQuery, NeedsNoSplitForACurvedSheetAndGivesUpOnABudget) {
  Random random(1);
  const Scene ball = SceneMaker().add("ball", blob({0, 0, 0}, 6, random)).build();
  const ExactAnswer behindBall = ExactQuery(ball).between(cubeAt({0, 0, -20}, 1), cubeAt({0, 0, 20}, 1));
  EXPECT_EQ(behindBall.sight, Sight::Hidden);
  EXPECT_EQ(behindBall.cost.splits, 0U);

  const Scene staggered = SceneMaker()
                              .add("near", box({-9, -9, -1}, {0.3F, 9, -0.9F}))
                              .add("far", box({-0.3F, -9, 1}, {9, 9, 1.1F}))
                              .build();
  const ExactQuery query(staggered);
  EXPECT_THAT(query.between(cubeAt({0, 0, -9}), cubeAt({0, 0, 9})).occluders, ElementsAre(ObjectId{0}, ObjectId{1}));
  EXPECT_EQ(query.between(cubeAt({0, 0, -9}), cubeAt({0, 0, 9}), 0).sight, Sight::Undecided);
}

}  // namespace
}  // namespace sightline::test
