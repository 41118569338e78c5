#include <gmock/gmock.h>

#include "core/support/random.h"
#include "core/walking/footing.h"
#include "core/walking/tour.h"
#include "core/walking/walkable_ground.h"
#include "tests/support/hill_town.h"

namespace sightline::test {
namespace {

Material glass() { return {.alphaMode = AlphaMode::Blend}; }

Soup slab(float x0, float z0, float x1, float z1, float y) {
  return quad({x0, y, z0}, {x1, y, z0}, {x1, y, z1}, {x0, y, z1});
}

auto standingTest(const Scene& scene) {
  const World world(scene);
  return [ground = findWalkableGround(world, scene.bounds)](const Vec3& feet) {
    return std::ranges::any_of(ground.patches, [&](const GroundPatch& p) { return p.feet.distanceTo(feet) < 0.3F; });
  };
}

TEST(WalkableGround, KeepsCourtyardsPassagesAndRoomsButNotRoofsOrShells) {
  SceneMaker maker;
  maker.add("ground", slab(-40, -40, 40, 40, 0)).add("shell", box({-30, 0, -30}, {-20, 8, -20}));
  maker.add("ring", box({0, 0, 0}, {20, 8, 5}) + box({0, 0, 15}, {20, 8, 20}) + box({0, 0, 5}, {5, 8, 15}) +
                        box({15, 0, 5}, {20, 8, 15}));
  maker.add("canopy", slab(-30, 10, -20, 20, 3));
  maker.add("conservatory", box({10, 0, -30}, {16, 3, -24}), glass());
  const auto canStand = standingTest(maker.build());
  EXPECT_TRUE(canStand({-10, 0, -10}));
  EXPECT_TRUE(canStand({10, 0, 10})) << "the courtyard";
  EXPECT_TRUE(canStand({-25, 0, 15})) << "under the canopy";
  EXPECT_TRUE(canStand({13, 0, -27})) << "a closed room with windows";
  EXPECT_FALSE(canStand({-25, 0, -25})) << "inside the shell";
  EXPECT_FALSE(canStand({-25, 8, -25})) << "on its roof";
  EXPECT_FALSE(canStand({-25, 3, 15})) << "on the canopy";
}

TEST(WalkableGround, ReachesAnUpperFloorOnlyByStairs) {
  SceneMaker maker;
  maker.add("ground", slab(-20, -20, 20, 20, 0)).add("deck", slab(4.5F, -5, 12, 5, 3));
  EXPECT_FALSE(standingTest(maker.build())({8, 3, 0}));
  for (int i = 0; i < 15; ++i) {
    const auto step = static_cast<float>(i);
    maker.add("step", box({0.3F * step, 0, -0.6F}, {0.3F * (step + 1), 0.2F * (step + 1), 0.6F}));
  }
  const auto canStand = standingTest(maker.build());
  EXPECT_TRUE(canStand({8, 3, 0}));
  EXPECT_TRUE(canStand({8, 0, 0}));
  EXPECT_TRUE(canStand({2.25F, 1.6F, 0}));
}

TEST(WalkableGround, FindsTheFloorOfASealedLevelAndASlopeAboveWater) {
  EXPECT_TRUE(standingTest(SceneMaker().add("hall", box({0, 0, 0}, {20, 4, 20})).build())({9, 0, 9}));
  const Soup slope = quad({0, 5, 0}, {40, 25, 0}, {40, 25, 40}, {0, 5, 40});
  EXPECT_TRUE(standingTest(SceneMaker().add("water", slab(0, 0, 40, 40, 0)).add("hill", slope).build())({20, 15, 20}));
}

TEST(WalkableGround, CoversTheStreetsOfATownWithoutGroundButNoShellOrRoof) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE(seed);
    const HillTown town(seed, {.hasFloors = seed % 2 == 0, .isOneMesh = seed >= 2});
    const World world(town.build());
    const WalkableGround ground = findWalkableGround(world, world.scene().bounds);
    const auto hasPatchNear = [&](const Vec3& feet, float reach) {
      return std::ranges::any_of(ground.patches, [&](const GroundPatch& p) { return p.feet.distanceTo(feet) < reach; });
    };
    Random random(seed);
    for (int i = 0; i < 100; ++i) ASSERT_TRUE(hasPatchNear(town.placeInStreet(random), HillTown::kUnevenness));
    for (const Box& house : town.houses()) {
      ASSERT_FALSE(hasPatchNear({house.center().x, house.min.y, house.center().z}, 2)) << "inside";
      ASSERT_FALSE(hasPatchNear({house.center().x, house.max.y, house.center().z}, 2)) << "on the roof";
    }
  }
}

TEST(WalkableGround, LeavesOutTheVoidUnderALevel) {
  SceneMaker maker;
  maker.add("bottom", quad({0, 0, 0}, {40, 0, 0}, {40, 0, 40}, {0, 0, 40}));
  maker.add("yard", quad({0, 10, 0}, {0, 10, 40}, {40, 10, 40}, {40, 10, 0}));
  for (int i = 0; i < 36; ++i)
    maker.add("crate", cube(Vec3(glm::ivec3(i % 6, 0, i / 6)) * 6.0F + Vec3(4, 11.1F, 4), 2));
  for (int i = 0; i < 20; ++i) {
    const auto corner = [](int at) {
      return glm::clamp(heading(kFullTurn * static_cast<float>(at) / 20) * 30.0F + Vec3(20, 0, 20), 0.0F, 40.0F);
    };
    maker.add("cliff", quad(corner(i), corner(i) + Vec3(0, 10, 0), corner(i + 1) + Vec3(0, 10, 0), corner(i + 1)));
  }
  const auto canStand = standingTest(maker.build());
  EXPECT_TRUE(canStand({25, 10, 25}));
  EXPECT_FALSE(canStand({25, 0, 25}));
}

TEST(WalkableGround, KeepsTheWalledTerracesOfALevelAndWhereverTheTourGoes) {
  SceneMaker maker;
  maker.add("floor", box({0, -1, 0}, {32, 0, 32})).add("terrace", box({12, 5, 12}, {18, 6, 18}));
  maker.add("walls", box({0, 0, 0}, {32, 16, 2}) + box({0, 0, 30}, {32, 16, 32}) + box({0, 0, 2}, {2, 16, 30}) +
                         box({30, 0, 2}, {32, 16, 30}));
  EXPECT_TRUE(standingTest(maker.build())({15, 6, 15}));
  EXPECT_FALSE(standingTest(maker.build())({15, 16, 1})) << "on the wall";
  maker.draft().notes.tour = {{{9, 16 + kEyeHeight, 1}, {20, 16, 1}}};
  EXPECT_TRUE(standingTest(maker.build())({15, 16, 1}));
}

TEST(WalkableGround, TakesThePlacesBehindTheSceneryForBackstage) {
  SceneMaker maker;
  Soup hall = box({0, 0, 0}, {30, 4, 30});
  std::ranges::reverse(hall);
  maker.add("hall", hall).add("inside a wall", box({31, 0, 0}, {41, 4, 30}));
  for (int i = 0; i < 14; ++i) {
    const Vec3 foot(34, 0, 2 * i + 1);
    Soup post = box(foot, foot + Vec3(1, 4, 0.5F));
    std::ranges::reverse(post);
    maker.add("post", post);
  }
  maker.draft().notes.tour = {{{9, kEyeHeight, 9}, {20, kEyeHeight, 9}}};
  const World world(maker.build());
  int backstage = 0;
  for (const GroundPatch& patch : findWalkableGround(world, world.scene().bounds).patches) {
    EXPECT_EQ(patch.isBackstage, patch.feet.center().x > 30.5F);
    backstage += patch.isBackstage ? 1 : 0;
  }
  EXPECT_GT(backstage, 500);
}

/// Hollow blocks on a wide plain.
Scene town(Random& random) {
  SceneMaker maker;
  maker.add("ground", slab(-3000, -3000, 3000, 3000, 0));
  for (int i = 0; i < 36; ++i) {
    const Vec3 low(glm::ivec3(i % 6 * 30, 0, i / 6 * 30));
    maker.add("block", box(low, low + Vec3{random.between(18, 26), random.between(6, 20), random.between(18, 26)}));
  }
  return maker.build();
}

void expectSmoothWalk(const std::vector<Camera>& tour, double leastDistance) {
  double distance = 0;
  for (std::size_t i = 1; i < tour.size(); ++i) {
    const double step = glm::distance(tour[i].eye, tour[i - 1].eye);
    distance += step;
    ASSERT_LT(step, 0.15) << "frame " << i;
    ASSERT_GT(glm::dot(tour[i].axes().ahead, tour[i - 1].axes().ahead), std::cos(0.04)) << "frame " << i;
  }
  EXPECT_GT(distance, leastDistance);
}

TEST(Tour, WalksTheStreetsOfATown) {
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const World world(town(random));
    const std::vector<Camera> tour = tourOf(world, 4000);
    expectSmoothWalk(tour, 200);
    for (const Camera& camera : tour) {
      ASSERT_NEAR(camera.eye.y, kEyeHeight, 1e-3);
      ASSERT_LT((Box{{0, 0, 0}, {176, 9, 176}}).distanceTo(camera.eye), 25) << "it strays from the town";
      for (const Object& block : std::span(world.scene().objects).subspan(1))
        ASSERT_GT(block.bounds.distanceTo(camera.eye), 0.2);
    }
    EXPECT_TRUE(std::ranges::equal(tourOf(world, 50), std::span(tour).first(50)));
  }
}

/// Six by six houses of 12 m, with no ground between them. The one at (2, 3) has an annex.
Scene groundlessTown(float spacing) {
  SceneMaker maker;
  for (int i = 0; i < 36; ++i) {
    const Vec3 corner = Vec3(glm::ivec3(i % 6, 0, i / 6)) * spacing + Vec3(0, 400, 0);
    maker.add("house", box(corner, corner + Vec3(12, 6 + i % 5, 12)));
    if (i == 20) maker.add("annex", box(corner + Vec3(12, 0, 0), corner + 15.0F));
  }
  return maker.build();
}

TEST(Tour, WalksWhereTheStreetsOfATownWithoutGroundWouldBe) {
  const World world(groundlessTown(20));
  const std::vector<Camera> tour = tourOf(world);
  expectSmoothWalk(tour, 60);
  for (const Camera& camera : tour) {
    ASSERT_NEAR(camera.eye.y, 400 + kEyeHeight, 1e-3);
    ASSERT_LT(world.scene().bounds.distanceTo(camera.eye), 25);
    for (const Object& house : world.scene().objects) ASSERT_GT(house.bounds.distanceTo(camera.eye), 0.2);
  }
}

TEST(Tour, FollowsTheSlopeOfATownWithoutGround) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE(seed);
    const HillTown town(seed, {.hasFloors = seed % 2 == 0, .isOneMesh = seed >= 2});
    const std::vector<Camera> tour = tourOf(World(town.build()));
    expectSmoothWalk(tour, 60);
    for (const Camera& camera : tour) {
      const Vec3 eye(camera.eye);
      ASSERT_NEAR(eye.y, town.hillAt(eye.x, eye.z) + kEyeHeight, HillTown::kUnevenness);
      for (const Box& house : town.houses()) ASSERT_GT(house.distanceTo(eye), 0.2);
    }
  }
}

/// A level sheet of so many tiles each way, which is enough to be cut into pieces.
Soup tiledSheet(const Vec3& corner, int tiles, float tileSize) {
  Soup sheet;
  for (int i = 0; i < tiles * tiles; ++i) {
    const Vec3 low = corner + Vec3(glm::ivec3(i % tiles, 0, i / tiles)) * tileSize;
    sheet = std::move(sheet) + slab(low.x, low.z, low.x + tileSize, low.z + tileSize, low.y);
  }
  return sheet;
}

TEST(Tour, TakesTerrainThatWasCutUpForGround) {
  SceneMaker maker;
  maker.add("terrain", tiledSheet({0, 0, 0}, 60, 2));
  for (int i = 0; i < 400; ++i) maker.add("crown", cube(Vec3(glm::ivec3(i % 20 * 6, 9, i / 20 * 6)), 8));
  const Scene wood = maker.build();
  ASSERT_TRUE(wood.objects.front().piece);
  EXPECT_FALSE(wood.inferredGround);
}

TEST(Tour, CirclesTheBusiestOfScatteredBuildings) {
  for (const Camera& camera : tourOf(World(groundlessTown(1000)))) {
    ASSERT_LT(glm::distance(camera.target, DVec3(2007.5, 407.5, 3007.5)), 1e-3);
    ASSERT_NEAR(glm::distance(camera.eye, camera.target), 30, 10);
  }
}

TEST(Tour, StaysOnTheFloorOfAClosedRoom) {
  const Box room{{0, 5, 0}, {14, 9, 8}};
  const std::vector<Camera> tour = tourOf(World(SceneMaker().add("room", box(room.min, room.max)).build()));
  expectSmoothWalk(tour, 25);
  for (const Camera& camera : tour) {
    ASSERT_TRUE(room.grown(-0.2F).contains(camera.eye));
    ASSERT_NEAR(camera.eye.y, 5 + kEyeHeight, 1e-3);
  }
}

TEST(Tour, CirclesASmallModel) {
  const World world(SceneMaker().add("die", cube({7, 7, 7}, 0.2F)).build());
  for (const Camera& camera : tourOf(world, 700)) {
    ASSERT_LT(glm::distance(camera.target, DVec3(7)), 1e-3);
    ASSERT_GT(world.scene().bounds.distanceTo(camera.eye), 0.1);
    ASSERT_LT(world.scene().bounds.distanceTo(camera.eye), 1);
  }
}

/// A closed, hollow body whose belly slopes gently.
Soup hull(float length) {
  Soup soup;
  for (const float x : {-1.0F, 1.0F})
    for (const float y : {-0.2F, 2.0F})
      for (const float z : {-0.5F, 0.5F})
        soup = soup + Soup{{x * length, 0, 0}, {0, y * length, 0}, {0, 0, z * length}};
  return soup;
}

TEST(Tour, CirclesAModelThatOneCouldStandIn) {
  for (const Soup& model : {box({0, 0, 0}, {2, 2, 2}), box({0, 0, 0}, {9, 2.5F, 1.5F}), hull(80)}) {
    const World world(SceneMaker().add("model", model).build());
    const Box& bounds = world.scene().bounds;
    for (const Camera& camera : tourOf(world)) ASSERT_GT(bounds.distanceTo(camera.eye), bounds.size().y / 4);
  }
}

TEST(Tour, WalksOverHillsAndInATower) {
  const Soup valley =
      quad({-40, 12, 0}, {0, 0, 0}, {0, 0, 60}, {-40, 12, 60}) + quad({40, 12, 0}, {0, 0, 0}, {0, 0, 60}, {40, 12, 60});
  for (const Soup& place : {valley, box({0, 0, 0}, {5, 40, 5})}) {
    const World world(SceneMaker().add("place", place).build());
    const Vec3 eye(tourOf(world, 1).front().eye);
    EXPECT_NEAR(Footing(world.scene(), world.rays()).room(eye, {0, -1, 0}, 99), kEyeHeight, 0.01);
  }
}

TEST(Tour, ReplaysTheScenesOwnBackAndForth) {
  SceneMaker maker;
  maker.add("die", cube({0, 0, 0})).draft().notes.tour = {{.eye = {0, 0, 1}}, {.eye = {1, 0, 1}}, {.eye = {2, 0, 1}}};
  std::vector<double> places;
  for (const Camera& camera : tourOf(World(maker.build()), 7)) places.push_back(camera.eye.x);
  EXPECT_THAT(places, testing::ElementsAre(0, 1, 2, 1, 0, 1, 2));
}

}  // namespace
}  // namespace sightline::test
