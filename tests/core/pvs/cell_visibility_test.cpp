#include "core/pvs/cell_visibility.h"

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <algorithm>

#include "core/geometry/tolerance.h"
#include "core/occluders/occluders.h"
#include "core/pvs/exact_cell.h"
#include "tests/support/instruction_sets.h"
#include "tests/support/random_scenes.h"
#include "tests/support/sight_oracle.h"

namespace sightline::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::Not;
using testing::UnorderedElementsAre;

const ViewCell kCellAtEyeHeight{{0, 1.7F, 0}, Vec3(0.5F)};

/// Near some object: beside it, in it or under it. Half of the cells are turned, and half sit on round coordinates.
ViewCell randomCell(const Scene& scene, Random& random) {
  const Box around = scene.objects[random.below(std::min<std::size_t>(scene.objects.size(), 40))].bounds.grown(4);
  ViewCell cell{randomPointIn(around, random), randomPointIn({Vec3(0.1F), Vec3(1)}, random)};
  if (random.chance(0.7F)) cell.center.y = scene.objects[0].bounds.min.y + random.between(0, 3);
  if (random.chance(0.15F)) cell.halfSize.x *= 6;
  if (random.chance(0.5F)) return {cell.center, cell.halfSize, random.between(0, 6)};
  return {glm::round(cell.center * 2.0F) / 2.0F, glm::ceil(cell.halfSize * 4.0F) / 4.0F};
}

/// Mostly on the cell's faces, edges and corners.
DVec3 randomEye(const ViewCell& cell, Random& random) {
  const Vec3 share = glm::clamp(randomPointIn({Vec3(-2.5F), Vec3(2.5F)}, random), -1.0F, 1.0F);
  return transformPoint(cell.frame(), DVec3(share * cell.halfSize));
}

std::vector<ObjectId> missingFrom(const VisibleSet& set, const Scene& scene) {
  std::vector<ObjectId> missing;
  for (std::uint32_t i = 0; i < scene.objects.size(); ++i)
    if (!std::ranges::binary_search(set, i)) missing.push_back(idAt<ObjectId>(i));
  return missing;
}

/// Aims rays at everything that the set leaves out, and returns how many objects that is.
std::size_t expectNothingLost(const Scene& scene, const SightOracle& oracle, const ViewCell& cell,
                              const VisibleSet& set, Random& random) {
  const std::vector<ObjectId> missing = missingFrom(set, scene);
  for (const ObjectId id : missing) {
    for (int ray = 0; ray < 150; ++ray) {
      const DVec3 eye = randomEye(cell, random);
      if (oracle.isBlocked(eye, oracle.randomPointOn(id, random))) continue;
      ADD_FAILURE() << "object " << indexOf(id) << " is seen from " << eye.x << ' ' << eye.y << ' ' << eye.z;
      break;
    }
  }
  return missing.size();
}

/// A line may graze an edge, so a neighbour within `slack` counts too.
bool runsFree(const SightOracle& oracle, const DVec3& from, const DVec3& to, float slack, Random& random) {
  DVec3 shift(0);
  for (int attempt = 0; attempt < 100; ++attempt) {
    if (!oracle.isBlocked(from + shift, to + shift)) return true;
    shift = randomPointIn({Vec3(-slack), Vec3(slack)}, random);
  }
  return false;
}

/// An object that is hidden must be so by its occluders alone, and a witness must run free from the cell to it.
void expectSoundSight(const World& world, const SightOracle& oracle, const ViewCell& cell, ObjectId object,
                      Random& random) {
  const TargetSight sight = sightOfMember(world, cell, static_cast<std::uint32_t>(indexOf(object)), 20'000);
  const auto& [from, to] = sight.witness;
  if (sight.sight == Sight::Visible) {
    const float slack = tolerance::slack(world.scene().bounds.magnitude());
    EXPECT_LT(world.scene().object(object).bounds.distanceTo(to), 2 * slack);
    EXPECT_LT(glm::distance(boxOfCell(cell).nearestTo(from), from), slack);
    EXPECT_TRUE(runsFree(oracle, glm::mix(from, to, 1e-3), glm::mix(from, to, 0.99), slack, random)) << indexOf(object);
  }
  EXPECT_THAT(sight.occluders, Not(Contains(object)));
  for (int ray = 0; ray < 100 && sight.sight == Sight::Hidden; ++ray) {
    const DVec3 eye = randomEye(cell, random);
    ASSERT_TRUE(oracle.isBlocked(eye, oracle.randomPointOn(object, random), sight.occluders)) << indexOf(object);
  }
}

TEST(ExactCell, DropsMoreThanTheDepthMapsAndNothingThatARayReaches) {
  std::size_t dropped = 0;
  for (std::uint64_t seed = 0; seed < seedCount(12); ++seed) {
    const World world(randomScene(seed));
    const SightOracle oracle(world.scene());
    Random random(seed);
    for (int round = 0; round < 3; ++round) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", cell " << round);
      const ViewCell cell = randomCell(world.scene(), random);
      const VisibleSet loose = bakeCell(world, cell).set;
      const VisibleSet tight = tightenedSet(world, cell, loose);
      expectNothingLost(world.scene(), oracle, cell, tight, random);
      dropped += loose.size() - tight.size();
      for (const std::uint32_t member : loose) expectSoundSight(world, oracle, cell, idAt<ObjectId>(member), random);
    }
  }
  EXPECT_GT(dropped, 20);
}

TEST(CellVisibility, NothingThatARayReachesIsMissingFromTheSet) {
  std::size_t culled = 0;
  std::size_t tested = 0;
  for (std::uint64_t seed = 0; seed < seedCount(30); ++seed) {
    const World world(randomScene(seed));
    const SightOracle oracle(world.scene());
    Random random(seed);
    for (int round = 0; round < 6; ++round) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", cell " << round);
      const ViewCell cell = randomCell(world.scene(), random);
      const VisibleSet set = bakeCell(world, cell).set;
      culled += expectNothingLost(world.scene(), oracle, cell, set, random);
      tested += world.scene().objects.size();

      const ViewCell child{Vec3(glm::mix(DVec3(cell.center), randomEye(cell, random), 0.7)), cell.halfSize / 4.0F,
                           cell.yaw};
      const VisibleSet childSet = bakeCell(world, child, &set).set;
      EXPECT_TRUE(std::ranges::includes(set, childSet));
      expectNothingLost(world.scene(), oracle, child, childSet, random);
    }
  }
  EXPECT_GT(culled, tested / 5) << "too little was culled for the rays to prove anything";
}

TEST(CellVisibility, TheNamedOccludersHideAnObjectOnTheirOwn) {
  int explained = 0;
  for (std::uint64_t seed = 0; seed < seedCount(12); ++seed) {
    const World world(randomScene(seed));
    const SightOracle oracle(world.scene());
    Random random(seed);
    const ViewCell cell = randomCell(world.scene(), random);
    const std::vector<ObjectId> missing = missingFrom(bakeCell(world, cell).set, world.scene());
    for (std::size_t i = 0; i < missing.size(); i += 9, ++explained) {
      const DVec3 eye = randomEye(cell, random);
      const std::vector<ObjectId> occluders = occludersHiding(world, cell, eye, indexOf(missing[i]));
      EXPECT_THAT(occluders, Not(Contains(missing[i])));
      for (int ray = 0; ray < 300; ++ray)
        ASSERT_TRUE(oracle.isBlocked(eye, oracle.randomPointOn(missing[i], random), occluders))
            << "seed " << seed << ", object " << indexOf(missing[i]);
    }
  }
  EXPECT_GT(explained, 30);
}

TEST(CellVisibility, EveryInstructionSetGivesTheSameSets) {
  const World world(randomScene(3));
  const auto bakeSome = [&] {
    Random random(3);
    std::vector<VisibleSet> sets(8);
    for (VisibleSet& set : sets) set = bakeCell(world, randomCell(world.scene(), random)).set;
    return sets;
  };
  expectSameOnEveryInstructionSet(bakeSome);
}

/// Whether a cube 20 m down +z is in the set of a cell at the origin, once the maker's objects are there.
bool keepsTarget(SceneMaker maker, const Soup& target = cube({0, 1.7F, 20})) {
  const World world(maker.add("target", target).build());
  return std::ranges::binary_search(bakeCell(world, kCellAtEyeHeight).set, world.scene().objects.size() - 1);
}

Soup wall(float x0, float x1, float z = 10) { return box({x0, 0, z}, {x1, 6, z + 1}); }

TEST(CellVisibility, AWallHidesButGlassAndMovingObjectsDoNot) {
  EXPECT_FALSE(keepsTarget(SceneMaker().add("wall", wall(-10, 10))));
  EXPECT_TRUE(keepsTarget(SceneMaker().add("glass", wall(-10, 10), {.alphaMode = AlphaMode::Blend})));
  EXPECT_TRUE(keepsTarget(SceneMaker().add("fence", wall(-10, 10), {.alphaMode = AlphaMode::Mask})));
  EXPECT_TRUE(keepsTarget(SceneMaker().add("crystal", wall(-10, 10), {.transmission = 1})));
  const World world(SceneMaker()
                        .add("target", cube({0, 1.7F, 20}))
                        .addMover("lorry", wall(-10, 10, 0), {{{0, 0, 10}, {50, 0, 10}, {-50, 0, 10}}, 1})
                        .build());
  EXPECT_THAT(bakeCell(world, kCellAtEyeHeight).set, Contains(0));
}

TEST(CellVisibility, TouchingWallsFuseButASlitStaysOpen) {
  EXPECT_FALSE(keepsTarget(SceneMaker().add("left", wall(-10, 0)).add("right", wall(0, 10))));
  EXPECT_FALSE(keepsTarget(SceneMaker().add("low", wall(-10, 0)).add("high", box({0, 0, 10}, {10, 9, 14}))));
  EXPECT_FALSE(keepsTarget(SceneMaker().add("near", wall(-10, 0.5F)).add("far", wall(-0.5F, 10, 13))));
  EXPECT_TRUE(keepsTarget(SceneMaker().add("left", wall(-10, 0)).add("right", wall(0.001F, 10))));
}

TEST(CellVisibility, ConcaveOccludersHide) {
  Random random(1);
  EXPECT_FALSE(keepsTarget(SceneMaker().add("facade", facade(12, 9, 10, 4, 3))));
  EXPECT_FALSE(keepsTarget(SceneMaker().add("rock", blob({0, 2, 10}, 4, random))));
}

TEST(CellVisibility, AWallBesideTheCellHidesWhatIsBehindIt) {
  const Soup beside = quad({0.6F, 0, -40}, {0.6F, 0, 40}, {0.6F, 30, 40}, {0.6F, 30, -40});
  EXPECT_FALSE(keepsTarget(SceneMaker().add("wall", beside), cube({8, 1.7F, 10})));
}

TEST(CellVisibility, AnEyeBelowTheLowestLevelSeesUnderAWall) {
  const World world(SceneMaker().add("wall", wall(-10, 10)).add("target", cube({0, 0.5F, 20})).build());
  EXPECT_THAT(bakeCell(world, {{0, 0.6F, 0}, Vec3(0.5F)}).set, Not(Contains(1)));
  EXPECT_THAT(bakeCell(world, {{0, 0.4F, 0}, Vec3(0.5F)}).set, Contains(1));
}

Soup hundredLeavesIn(const Box& crown, Random& random) {
  Soup leaves;
  for (int leaf = 0; leaf < 100; ++leaf) {
    const Vec3 stalk = randomPointIn(crown, random);
    leaves.insert(leaves.end(), {stalk, stalk + Vec3(0.7F, 0, 0.1F), stalk + Vec3(0.35F, 0.6F, -0.1F)});
  }
  return leaves;
}

TEST(CellVisibility, LeavesSmallerThanTheCellAddUpToAnOccluder) {
  Random random(5);
  SceneMaker hedge;
  for (int bush = 0; bush < 60; ++bush) hedge.add("bush", hundredLeavesIn({{-3, 0, 4}, {3, 4, 16}}, random));
  EXPECT_FALSE(keepsTarget(hedge, cube({0, 1.7F, 60})));
}

long peakMegabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss / 1024;
}

TEST(CellVisibility, FoliageBeyondOpenGroundTakesLittleMemory) {
  Random random(1);
  SceneMaker maker;
  maker.add("target", cube({0, 1.7F, 1010}, 2.5F));
  for (int bush = 0; bush < 10; ++bush) maker.add("bush", hundredLeavesIn({{-3, 0, 1000}, {3, 4, 1005}}, random));
  const World world(maker.build());
  const VisibleSet target{0};
  const long before = peakMegabytes();
  EXPECT_EQ(bakeCell(world, {{0, 1.7F, 0}, Vec3(1)}, &target).set, target);
  EXPECT_LT(peakMegabytes() - before, 100);
}

TEST(CellVisibility, AnInstanceSquashedToANeedleHidesNothing) {
  Random random(1);
  SceneMaker maker;
  maker.add("bush", Soup{{0, 0, 0}, {0, 1, 0}, {0, 0, 1}} + hundredLeavesIn({{0, 0, -500}, {1, 1, -499}}, random));
  maker.draft().instances.back().transform = {{1, 0, 0}, {0, 1e-12, 0}, {0, 0, 1e-12}, {0.7, 2.4, -0.1}};
  // So many that the instances are not joined, and so not welded.
  for (int i = 0; i < 2000; ++i) maker.addInstance("far bush", {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {i, 0, -500}});
  EXPECT_TRUE(keepsTarget(maker));
}

TEST(CellVisibility, WallsThatOverlapAlongOneLineDoNotSplitEachOtherWithoutEnd) {
  constexpr int kWalls = 600;
  SceneMaker maker;
  for (int i = 0; i < kWalls; ++i) {
    const float x = static_cast<float>(i) / 100;
    maker.add("wall", quad({x - 20, 0, 10}, {x + 20, 0, 10}, {x + 20, 6, 10}, {x - 20, 6, 10}));
  }
  const World world(maker.build());
  ASSERT_LT(world.occluders().of(ObjectId{0}).surface->edges.size(), 150 * kWalls);
  EXPECT_FALSE(keepsTarget(maker));
}

TEST(CellVisibility, TrafficRegionsAreOccludees) {
  const Route road{{{-100, 0, 20}, {100, 0, 20}}, 5};
  const World world(SceneMaker().add("wall", wall(-20, 20)).addMover("car", cube({0, 0.5F, 0}), road).build());
  const VisibleSet set = bakeCell(world, kCellAtEyeHeight).set;
  const Traffic& traffic = world.scene().traffic;
  const auto memberAt = [&](double time) { return 2 + indexOf(traffic.regionOf(traffic.movers()[0], time)); };
  EXPECT_THAT(set, Contains(memberAt(0)));
  EXPECT_THAT(set, Not(Contains(memberAt(20))));
}

TEST(CellVisibility, AnExplanationNamesOnlyWhatIsNeeded) {
  const World world(SceneMaker()
                        .add("left", wall(-10, 0))
                        .add("right", wall(0, 10))
                        .add("post", cube({0, 1, 5}))
                        .add("middle", cube({0, 1.7F, 20}))
                        .add("aside", cube({8, 1.7F, 20}))
                        .build());
  const DVec3 eye(kCellAtEyeHeight.center);
  EXPECT_THAT(occludersHiding(world, kCellAtEyeHeight, eye, 3), UnorderedElementsAre(ObjectId{0}, ObjectId{1}));
  EXPECT_THAT(occludersHiding(world, kCellAtEyeHeight, eye, 4), ElementsAre(ObjectId{1}));
}

TEST(CellVisibility, TheDepthMapOverlayShowsEachPlaneWhereItStands) {
  const World world(SceneMaker()
                        .add("near", wall(-3, 0))
                        .add("far", wall(0, 30, 50))
                        .add("tower", box({-90, 0, 99}, {90, 60, 100}))
                        .build());
  const auto planeAt = [&](int step) {
    return traceCell(world, kCellAtEyeHeight, {0, 0, 1}, {.overlay = Overlay::DepthMap, .step = step});
  };
  const Trace first = planeAt(0);
  ASSERT_EQ(first.stepCount, 3);
  ASSERT_EQ(first.pictures.size(), 1);
  EXPECT_NEAR(first.pictures[0].origin.z, 10.5, 1);
  EXPECT_NEAR(planeAt(1).pictures.at(0).origin.z, 50.5, 1);
}

}  // namespace
}  // namespace sightline::test
