#include "core/pvs/baking/appraisal.h"

#include <gmock/gmock.h>

#include <numeric>

#include "tests/support/random_scenes.h"
#include "tests/support/sight_oracle.h"

namespace sightline::test {
namespace {

using testing::ElementsAre;

double trianglesSeenFrom(const Scene& scene, const SightOracle& oracle, const DVec3& eye, Random& random) {
  double triangles = 0;
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    bool isSeen = false;
    for (int ray = 0; ray < 60 && !isSeen; ++ray)
      isSeen = !oracle.isBlocked(eye, glm::mix(eye, oracle.randomPointOn(idAt<ObjectId>(i), random), 0.9999));
    if (isSeen) triangles += static_cast<double>(scene.trianglesOf(idAt<ObjectId>(i)));
  }
  return triangles;
}

TEST(Appraisal, WhatIsSeenAgreesWithBruteForce) {
  for (std::uint64_t seed = 0; seed < seedCount(3); ++seed) {
    const World world(randomScene(seed));
    const Scene& scene = world.scene();
    const SightOracle oracle(scene);
    Random random(seed);
    std::vector<SampledPlace> places(6, {.set = VisibleSet(scene.objects.size())});
    double seen = 0;
    for (SampledPlace& place : places) {
      std::iota(place.set.begin(), place.set.end(), 0);
      place.eye = randomPointIn(scene.bounds, random);
      place.eye.y = scene.bounds.min.y + 1.7F;
      seen += trianglesSeenFrom(scene, oracle, place.eye, random);
    }
    const Appraisal appraisal = appraise(world, places);
    EXPECT_NEAR(appraisal.keptShare, 1, 1e-9);
    EXPECT_NEAR(appraisal.seenShare, seen / static_cast<double>(scene.triangleCount * places.size()), 0.08) << seed;
  }
}

TEST(Appraisal, APlaceGetsTheSetOfTheSmallestCellThatHoldsIt) {
  PlaceSampler sampler(std::array{Vec3(0), Vec3(3, 0, 0), Vec3(50)});
  sampler.add({Vec3(0), Vec3(4)}, {1, 2, 3});
  sampler.add({Vec3(0), Vec3(1)}, {1});
  sampler.add({Vec3(0), Vec3(2)}, {1, 2});
  const std::vector<SampledPlace> places = std::move(sampler).places();
  ASSERT_EQ(places.size(), 2);
  EXPECT_THAT(places[0].set, ElementsAre(1));
  EXPECT_THAT(places[1].set, ElementsAre(1, 2, 3));
}

TEST(Appraisal, GradesByWhatCouldHaveBeenHidden) {
  const auto gradeOf = [](double kept, double seen) { return Appraisal{1, kept, seen}.grade(); };
  EXPECT_EQ(gradeOf(0.06, 0.01), Grade::Good);
  EXPECT_EQ(gradeOf(0.45, 0.3), Grade::Good);
  EXPECT_EQ(gradeOf(0.45, 0.1), Grade::Fair);
  EXPECT_EQ(gradeOf(0.9, 0.3), Grade::Poor);
  EXPECT_EQ(gradeOf(1, 0.9), Grade::LittleToHide);
}

}  // namespace
}  // namespace sightline::test
