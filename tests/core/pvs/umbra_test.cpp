#include <gmock/gmock.h>

#include <algorithm>

#include "core/pvs/cell_visibility.h"
#include "core/pvs/projection/umbra_test.h"
#include "tests/support/random_scenes.h"
#include "tests/support/sight_oracle.h"

/// What lies close behind a wall, which depth maps alone leave open.
namespace sightline::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::Field;
using testing::Not;

/// Mostly on the faces, edges and corners of the cube from -1 to 1.
DVec3 randomOnCube(Random& random) { return glm::clamp(randomPointIn({Vec3(-2), Vec3(2)}, random), -1.0F, 1.0F); }

DVec3 randomIn(std::span<const DVec3> corners, Random& random) {
  const DVec3 onEdge =
      glm::mix(corners[random.below(corners.size())], corners[random.below(corners.size())], double{random.unit()});
  return random.chance(0.5F) ? onEdge : glm::mix(onEdge, corners[random.below(corners.size())], double{random.unit()});
}

TEST(Shaft, MeetsEverySegmentThroughOneOfItsPointsAndFewOthers) {
  int missed = 0;
  for (std::uint64_t seed = 0; seed < seedCount(3000); ++seed) {
    Random random(seed);
    const ViewCell cell{Vec3(0), randomPointIn({Vec3(0), Vec3(2)}, random), random.between(0, 6)};
    const DTransform box(cell.cuboid());
    const DVec3 around(randomPointIn({Vec3(-20), Vec3(20)}, random));
    std::vector<DVec3> corners(1 + random.below(5));
    for (DVec3& corner : corners) corner = around + 3.0 * randomOnCube(random);
    constexpr double kSlack = 0.01;
    const Shaft shaft({box[0], box[1], box[2]}, corners, 1.001 * kSlack);

    const DVec3 eye = transformPoint(box, randomOnCube(random));
    const DVec3 target = randomIn(corners, random);
    const DVec3 inside = glm::mix(eye, target, std::clamp<double>(random.between(-0.2F, 1.2F), 0, 1)) +
                         3 * kSlack * randomOnCube(random);
    const DVec3 along = 9.0 * randomOnCube(random);
    ASSERT_TRUE(shaft.mayMeet(inside + along, inside - along * std::max<double>(random.between(-1, 1), 0), 2 * kSlack))
        << "seed " << seed;

    const DVec3 elsewhere = around / 2.0 + 15.0 * randomOnCube(random);
    missed += shaft.mayMeet(elsewhere, elsewhere + along, kSlack) ? 0 : 1;
  }
  EXPECT_GT(missed, seedCount(3000) * 9 / 10);
}

/// A maze on whole and half metres, so that cells, edges and lines of sight line up. Solid blocks have only the faces
/// that open space touches, and each square of the plan is an object, as in a game level that was cut into pieces.
Scene randomLevel(Random& random) {
  constexpr int kSide = 9;
  std::array<std::array<bool, kSide>, kSide> solid{};
  for (auto& row : solid)
    for (bool& square : row) square = random.chance(0.4F);
  const auto isSolid = [&](const glm::ivec2& at) {
    return at.x < 0 || at.y < 0 || at.x >= kSide || at.y >= kSide || solid.at(at.x).at(at.y);
  };
  SceneMaker maker;
  for (int i = 0; i < kSide * kSide; ++i) {
    const glm::ivec2 at(i % kSide, i / kSide);
    if (isSolid(at)) continue;
    const Vec3 middle(3 * at.x, 0, 3 * at.y);
    const Vec3 up(0, 3, 0);
    Soup faces;
    for (const glm::ivec2 step : {glm::ivec2(1, 0), glm::ivec2(-1, 0), glm::ivec2(0, 1), glm::ivec2(0, -1)}) {
      const Vec3 from = middle + 1.5F * Vec3(step.x + step.y, 0, step.y - step.x);
      const Vec3 to = middle + 1.5F * Vec3(step.x - step.y, 0, step.y + step.x);
      faces = faces + Soup{from, to, middle, from + up, to + up, middle + up};
      // Some walls are missing or have a slit, and some stand free.
      if (!random.chance(isSolid(at + step) ? 0.95F : 0.15F)) continue;
      const Vec3 end = glm::mix(from, to, random.chance(0.1F) ? 0.99F : 1.0F);
      faces = faces + quad(from, end, end + up, from + up);
    }
    maker.add("square", faces);
    if (random.chance(0.5F)) maker.add("crate", cube(middle + Vec3(0.98F, 0.5F, 0.5F)));
  }
  return maker.build();
}

TEST(Umbra, HidesNoPartThatARayReaches) {
  int hidden = 0;
  for (std::uint64_t seed = 0; seed < seedCount(12); ++seed) {
    Random random(seed);
    const World world(seed % 3 == 2 ? randomScene(seed) : randomLevel(random));
    const Scene& scene = world.scene();
    const SightOracle oracle(scene);
    for (int round = 0; round < 10; ++round) {
      const Vec3 near = randomPointIn(scene.objects[random.below(scene.objects.size())].bounds.grown(1), random);
      const ViewCell cell{glm::round(near * 2.0F) / 2.0F, glm::ceil(randomPointIn({Vec3(0), Vec3(3)}, random)) / 4.0F,
                          random.chance(0.5F) ? random.between(0, 6) : 0};
      std::vector<ObjectId> casters;
      const UmbraTest::Listener note = [&](const JoinedSurface& joined, std::uint32_t panel) {
        casters.push_back(joined.owners[panel]);
      };
      UmbraTest umbras(scene, world.lazyOccluders(), cell, {}, note);
      for (int part = 0; part < 60; ++part) {
        const auto object = idAt<ObjectId>(random.below(scene.objects.size()));
        std::vector<DVec3> corners(1 + random.below(3));
        for (DVec3& corner : corners) corner = oracle.randomPointOn(object, random) - DVec3(cell.center);
        casters.clear();
        if (umbras.test(object, corners, 1e-3F) != UmbraTest::Verdict::Hidden) continue;
        ++hidden;
        for (int ray = 0; ray < 60; ++ray) {
          const DVec3 eye = transformPoint(DTransform(cell.cuboid()), randomOnCube(random));
          ASSERT_TRUE(oracle.isBlocked(eye, DVec3(cell.center) + randomIn(corners, random), casters))
              << "seed " << seed << ", cell " << round << ", part " << part;
        }
      }
    }
  }
  EXPECT_GT(hidden, 1000);
}

Scene blockBehindWall(float gap, float yaw) {
  SceneMaker maker;
  maker.add("wall", box({-20, -5, -11}, {20, 35, -10})).add("block", box({-12, 0, -35}, {12, 24, -11 - gap}));
  for (auto& instance : maker.draft().instances) instance.transform = ViewCell{.yaw = yaw}.frame();
  return maker.build();
}

TEST(Umbra, AWallHidesWhatIsJustBehindItFromAnyAngleAndDistance) {
  for (const float yaw : {0.0F, 0.5F, 2.4F}) {
    const World world(blockBehindWall(0.01F, yaw));
    for (const DVec3& eye : {DVec3(0, 1.7, 0), DVec3(8, 1.7, -8), DVec3(0, 1.7, 500)}) {
      const ViewCell cell{transformPoint(ViewCell{.yaw = yaw}.frame(), eye), {1, 0.5F, 1}};
      EXPECT_THAT(bakeCell(world, cell).set, ElementsAre(0)) << yaw << ' ' << eye.z;
      EXPECT_THAT(occludersHiding(world, cell, cell.center, 1), ElementsAre(ObjectId{0}));
    }
  }
}

TEST(Umbra, TheEvidenceNamesTheSurface) {
  const World world(blockBehindWall(0.01F, 0.5F));
  EXPECT_THAT(depthMapEvidence(world, {{0, 1.7F, 0}, {1, 0.5F, 1}}, 1).facts,
              Contains(Field(&Evidence::Fact::value, "is in the umbra of wall")));
}

/// A thin wall along x with a pilaster that stands out towards the cell, and a crate just behind the two.
VisibleSet setBesidePilaster(float slit) {
  const std::array<Vec2, 6> plan{{{-30, 2}, {6, 2}, {6, 1}, {7, 1}, {7, 2}, {30, 2}}};
  SceneMaker maker;
  maker.add("crate", box({7, 0, 2.02F}, {14, 2, 3}));
  for (std::size_t i = 1; i < plan.size(); ++i) {
    const Vec2 from = plan.at(i - 1) + Vec2(i == 2 ? slit : 0, 0);
    const Vec2 to = plan.at(i);
    maker.add("wall", quad({from.x, 0, from.y}, {to.x, 0, to.y}, {to.x, 9, to.y}, {from.x, 9, from.y}));
  }
  return bakeCell(World(maker.build()), {{0, 1.7F, 0}, Vec3(0.5F)}).set;
}

TEST(Umbra, ASurfaceHidesAcrossItsFoldsUnlessItIsOpenThere) {
  EXPECT_THAT(setBesidePilaster(0), Not(Contains(0)));
  EXPECT_THAT(setBesidePilaster(0.5F), Contains(0));
}

}  // namespace
}  // namespace sightline::test
