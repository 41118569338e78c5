#include "core/scene/ground/inferred_ground.h"

#include <gmock/gmock.h>

#include "core/geometry/planar.h"
#include "core/scene/ground/delaunay.h"
#include "core/scene/scene_hash.h"
#include "core/support/random.h"
#include "tests/support/hill_town.h"

namespace sightline::test {
namespace {

DVec2 circumcentreOf(const DVec2& a, const DVec2& b, const DVec2& c) {
  const DVec2 u = b - a;
  const DVec2 v = c - a;
  const DVec2 sum = v * glm::dot(u, u) - u * glm::dot(v, v);
  return a + DVec2(sum.y, -sum.x) / (2 * signedDoubleArea(a, b, c));
}

TEST(Delaunay, TilesItsRectangleWithEmptyCircles) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    // So few places that many points fall on edges, on circles and on each other.
    Delaunay sheet({3, 2}, 8);
    for (int i = 0; i < 150; ++i) sheet.insert(glm::uvec2{1 + random.below(23), 1 + random.below(15)});
    const std::vector<DVec2> points(sheet.points().begin(), sheet.points().end());
    double area = 0;
    for (const auto& [a, b, c] : sheet.triangles()) {
      ASSERT_GT(signedDoubleArea(points[a], points[b], points[c]), 0);
      area += signedDoubleArea(points[a], points[b], points[c]) / 2;
      const DVec2 centre = circumcentreOf(points[a], points[b], points[c]);
      for (const DVec2& point : points)
        ASSERT_GT(glm::distance(centre, point), glm::distance(centre, points[a]) - 1e-9);
    }
    EXPECT_EQ(area, 24 * 16);
  }
}

TEST(InferredGround, FollowsTheHillUnderATownHoweverItIsModelled) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    const HillTown town(seed, {.hasFloors = seed % 2 == 0, .isOneMesh = seed % 4 >= 2});
    const Scene scene = town.build();
    ASSERT_TRUE(scene.inferredGround);
    Random random(seed);
    for (int i = 0; i < 200; ++i) {
      const Vec3 street = town.placeInStreet(random);
      ASSERT_NEAR(scene.inferredGround->at({street.x, street.z}).value_or(InferredGround::Point{.height = NAN}).height,
                  street.y, HillTown::kUnevenness);
    }
    for (const Box& house : town.houses())
      ASSERT_NEAR(scene.inferredGround->at({house.min.x, house.center().z})
                      .value_or(InferredGround::Point{.height = NAN})
                      .height,
                  house.min.y, 0.3);
  }
}

TEST(InferredGround, IsNotLiftedByTowersAndBridges) {
  SceneMaker maker;
  for (int i = 0; i < 4; ++i) maker.add("house", box(Vec3(30 * i, 0, 0), Vec3(30 * i + 15, 12, 15)));
  maker.add("tower", box({0, 12, 0}, {5, 30, 5})).add("bridge", box({15, 7, 5}, {30, 10, 8}));
  const Scene scene = maker.build();
  ASSERT_TRUE(scene.inferredGround);
  EXPECT_NEAR(scene.inferredGround->bounds().max.y, 0, 1e-3);
}

TEST(InferredGround, IsNoObjectAndLeavesTheStampAlone) {
  const HillTown town(1);
  Scene scene = town.build();
  ASSERT_TRUE(scene.inferredGround);
  EXPECT_EQ(scene.objects.size(), town.houses().size());
  const std::uint64_t stamp = hashScene(scene);
  scene.inferredGround.reset();
  EXPECT_EQ(hashScene(scene), stamp);
}

TEST(InferredGround, IsNotMadeForAScenesOwnGroundALevelOrAModel) {
  SceneMaker paved;
  for (int i = 0; i < 9; ++i) {
    const Vec3 corner(glm::ivec3(i % 3 * 20, 0, i / 3 * 20));
    paved.add("house", box(corner + Vec3(4, 0, 4), corner + 16.0F)).add("lot", box(corner, corner + Vec3(20, 0, 20)));
  }
  EXPECT_FALSE(paved.build().inferredGround);

  SceneMaker level;
  level.add("hall", box({0, 0, 0}, {20, 5, 20})).add("passage", box({20, 0, 8}, {50, 3, 11}));
  EXPECT_FALSE(level.add("crypt", box({50, -2, 0}, {70, 4, 20})).build().inferredGround);
  EXPECT_FALSE(SceneMaker().add("die", cube({0, 0, 0})).add("die", cube({9, 3, 9})).build().inferredGround);
}

}  // namespace
}  // namespace sightline::test
