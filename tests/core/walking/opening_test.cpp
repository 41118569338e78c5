#include <gmock/gmock.h>

#include <set>

#include "core/flying/flight.h"
#include "core/support/random.h"
#include "core/walking/footing.h"
#include "core/walking/walkable_ground.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

constexpr float kRoomWidth = 6;
constexpr int kRooms = 4;
constexpr float kOfficeWidth = kRooms * kRoomWidth;

/// Four by four rooms, with a closed door of this name in each inner wall.
void addStorey(SceneMaker& maker, float level, float height, const std::string& doorName = "Door") {
  for (int i = 0; i < 2 * kRooms * (kRooms + 1); ++i) {
    const int line = i / 2 / kRooms;
    const Vec3 start = Vec3(glm::ivec3(i / 2 % kRooms, 0, line)) * kRoomWidth + Vec3(0, level, 0);
    const auto add = [&](const std::string& name, const Vec3& low, const Vec3& high) {
      const auto turned = [&](const Vec3& p) { return i % 2 == 0 ? p : Vec3(p.z, p.y, p.x); };
      maker.add(name, box(turned(start + low), turned(start + high)));
    };
    if (line == 0 || line == kRooms) {
      add("outer wall", {0, 0, -0.1F}, {kRoomWidth, height, 0.1F});
      continue;
    }
    add("wall", {0, 0, -0.1F}, {2.5F, height, 0.1F});
    add("wall", {3.5F, 0, -0.1F}, {kRoomWidth, height, 0.1F});
    add("lintel", {2.5F, 2.1F, -0.1F}, {3.5F, height, 0.1F});
    add(doorName, {2.5F, 0, -0.02F}, {3.5F, 2.1F, 0.02F});
  }
}

Soup officeSlab(float top) { return box({0, top - 0.2F, 0}, {kOfficeWidth, top, kOfficeWidth}); }

void expectTourAt(const Scene& scene, float level) {
  for (const Camera& camera : tourOf(World(scene), 300)) ASSERT_NEAR(camera.eye.y, level + kEyeHeight, 0.01);
}

TEST(Opening, IsInALevelAndNotInTheVoidUnderIt) {
  for (const float depth : {6.0F, 40.0F}) {
    SCOPED_TRACE(depth);
    SceneMaker maker;
    addStorey(maker, 0, 4);
    maker.add("floor", officeSlab(0)).add("sky box", box({-40, -depth, -40}, {60, 50, 60}));
    for (int i = 0; i < 25; ++i) {
      const Vec3 top = Vec3(glm::ivec3(i % 5, 0, i / 5)) * kRoomWidth;
      maker.add("pillar", box(top - Vec3(0.3F, depth, 0.3F), top + Vec3(0.3F, -0.2F, 0.3F)));
    }
    expectTourAt(maker.build(), 0);
  }
}

TEST(Opening, IsUnderASuspendedCeilingAndNotOnIt) {
  SceneMaker maker;
  addStorey(maker, 0, 2.7F);
  maker.add("floor", officeSlab(0)).add("ceiling", officeSlab(2.9F));
  maker.add("shell", box({-0.1F, -0.2F, -0.1F}, {kOfficeWidth + 0.1F, 6, kOfficeWidth + 0.1F}));
  Random random(1);
  for (int i = 0; i < 60; ++i)
    maker.add("duct", cube({random.between(1, 23), random.between(4.5F, 5.5F), random.between(1, 23)}, 0.6F));
  expectTourAt(maker.build(), 0);
}

TEST(Opening, IsInTheRoomsAndNotInTheAttic) {
  SceneMaker maker;
  addStorey(maker, 0, 2.8F);
  maker.add("floor", officeSlab(0)).add("attic floor", officeSlab(3));
  for (int i = 0; i < 24; ++i) {
    const auto z = static_cast<float>(i);
    maker.add("roof", quad({0, 3, z}, {12, 11, z}, {12, 11, z + 1}, {0, 3, z + 1}));
    maker.add("roof", quad({12, 11, z}, {24, 3, z}, {24, 3, z + 1}, {12, 11, z + 1}));
  }
  maker.add("gable", {{0, 3, 0}, {24, 3, 0}, {12, 11, 0}}).add("gable", {{24, 3, 24}, {0, 3, 24}, {12, 11, 24}});
  expectTourAt(maker.build(), 0);
}

TEST(Opening, IsUnderTreesAndNotInTheirCrowns) {
  for (const AlphaMode leaves : {AlphaMode::Mask, AlphaMode::Opaque}) {
    Random random(2);
    SceneMaker maker;
    maker.add("ground", box({-40, -1, -40}, {40, 0, 40}));
    for (int tree = 0; tree < 40; ++tree) {
      const Vec3 foot{random.between(-30, 30), 0, random.between(-30, 30)};
      maker.add("trunk", box(foot, foot + Vec3(0.4F, 12, 0.4F)));
      for (int i = 0; i < 12; ++i) {
        const Vec3 at = foot + Vec3{random.between(-6, 0), random.between(4, 16), random.between(-6, 0)};
        const Soup card = i % 3 == 0 ? quad(at, at + Vec3(0, 0, 7), at + Vec3(7, 0, 7), at + Vec3(7, 0, 0))
                                     : quad(at, at + Vec3(0, 4, 0), at + Vec3(5, 4, 5), at + Vec3(5, 0, 5));
        maker.add("crown", card, {.alphaMode = leaves});
      }
    }
    expectTourAt(maker.build(), 0);
  }
}

TEST(Opening, IsOnAStoreyThatHasNoSlab) {
  for (const bool stated : {true, false}) {
    SCOPED_TRACE(stated);
    SceneMaker maker;
    for (const float level : {-3.0F, 0.0F, 3.0F}) addStorey(maker, level, 3);
    if (stated) maker.draft().notes.storeys = {-3, 0, 3, 6};
    const World world(maker.build());
    expectTourAt(world.scene(), 0);
    const WalkableGround ground = findWalkableGround(world, world.scene().bounds);
    for (const float level : {-3.0F, 0.0F, 3.0F})
      EXPECT_TRUE(std::ranges::any_of(ground.patches, [&](const GroundPatch& p) {
        return p.feet.distanceTo({9, level, 15}) < 0.1F;
      })) << level;
  }
}

TEST(Opening, IsIndoorsInTheModelOfABuildingAndTheTourGoesFromRoomToRoom) {
  SceneMaker maker;
  addStorey(maker, 0, 2.8F);
  maker.add("floor", officeSlab(0)).add("roof", officeSlab(3)).add("site", box({-40, -1, -40}, {64, -0.1F, 64}));
  for (int i = 0; i < 30; ++i)
    maker.add("neighbour", cube(Vec3(12, 4, 12) + heading(kFullTurn * static_cast<float>(i) / 30) * 40.0F, 8));
  maker.draft().notes.storeys = {0};
  std::set<std::pair<int, int>> rooms;
  for (const Camera& camera : tourOf(World(maker.build()))) {
    ASSERT_TRUE((Box{{0, 1.6F, 0}, {kOfficeWidth, 1.8F, kOfficeWidth}}).contains(camera.eye));
    rooms.emplace(camera.eye.x / kRoomWidth, camera.eye.z / kRoomWidth);
  }
  EXPECT_GE(rooms.size(), 5U);
}

TEST(Opening, IsIndoorsInABlockOfSeveralStoreysThatItsFileDoesNotName) {
  SceneMaker maker;
  maker.add("site", box({-40, -1, -40}, {64, -0.1F, 64})).add("roof", officeSlab(9));
  for (const float level : {0.0F, 3.0F, 6.0F}) addStorey(maker.add("floor", officeSlab(level)), level, 2.8F);
  expectTourAt(maker.build(), 0);
}

TEST(Doors, LetAWalkerThroughWhetherNamedOrNotAndWallsDoNot) {
  for (const char* name : {"Tür 12", "Object_7"}) {
    SCOPED_TRACE(name);
    SceneMaker maker;
    addStorey(maker, 0, 2.8F, name);
    const World world(maker.add("floor", officeSlab(0)).add("wardrobe", box({1, 0, 2}, {2, 2, 2.6F})).build());
    for (const Object& object : world.scene().objects) ASSERT_EQ(object.isDoor, object.name == name) << object.name;
    const Footing footing(world.scene(), world.rays());
    EXPECT_TRUE(footing.walk({3, 0, 5}, 3, 7));
    EXPECT_FALSE(footing.walk({2, 0, 5}, 2, 7));
    EXPECT_TRUE(world.rays().firstOpaqueHit({{3, 1, 5}, {0, 0, 1}, 2})) << "a door still blocks sight";
  }
}

Scene officeSeenBy(const std::vector<Camera>& cameras) {
  SceneMaker maker;
  addStorey(maker, 0, 2.8F);
  for (const Camera& camera : cameras) maker.draft().notes.cameras.push_back({"camera", camera});
  return maker.add("floor", officeSlab(0)).add("plinth", cube({15, 1, 15}, 2)).build();
}

TEST(Opening, IsTheFilesCameraFromWhichTheTourSetsOutOrCircles) {
  const Camera inRoom{{1, 1.2, 1}, {5, 0.5, 5}, 40};
  const Camera inAir{{-20, 30, -20}, {12, 0, 12}, 35};
  for (const Camera& own : {inRoom, inAir}) {
    const World world(officeSeenBy({own}));
    const std::vector<Camera> tour = tourOf(world);
    EXPECT_EQ(tour[0].eye, own.eye);
    EXPECT_EQ(tour[0].fovDegrees, own.fovDegrees);
    EXPECT_LT(glm::distance(tour[0].axes().ahead, own.axes().ahead), 1e-9);
    for (std::size_t i = 1; i < tour.size(); ++i) ASSERT_LT(glm::distance(tour[i].eye, tour[i - 1].eye), 0.3) << i;
    EXPECT_NEAR(tour[600].eye.y, own == inRoom ? kEyeHeight : own.eye.y, 0.01);
    EXPECT_GT(glm::distance(tour[600].eye, own.eye), 1);
    EXPECT_EQ(flightOf(world, 1).front(), tour[0]);
  }
}

TEST(Opening, PassesOverCamerasThatShowNothing) {
  const Camera lookingAway{{-20, 5, 0}, {-30, 5, 0}};
  const Camera buried{{15, 1, 15}, {15, 1, 0}};
  const Camera good{{1, 1.6, 1}, {5, 1.6, 5}};
  EXPECT_EQ(tourOf(World(officeSeenBy({lookingAway, buried, good})), 1).front().eye, good.eye);
  EXPECT_EQ(tourOf(World(officeSeenBy({lookingAway, buried})), 1), tourOf(World(officeSeenBy({})), 1));
}

}  // namespace
}  // namespace sightline::test
