#include "core/scene/scene_builder.h"

#include <gmock/gmock.h>

#include <cmath>
#include <set>

#include "core/io/orientation.h"
#include "core/scene/scene_hash.h"
#include "core/support/random.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Small triangles in no order, which fill a slab of this width.
Soup scatter(std::size_t triangles, float width, std::uint64_t seed = 0) {
  Random random(seed);
  Soup soup;
  for (std::size_t i = 0; i < triangles; ++i) {
    const Vec3 at{random.between(0, width - 0.5F), random.unit(), random.between(0, width - 0.5F)};
    soup.insert(soup.end(), {at, at + Vec3(0.5F, 0, 0), at + Vec3(0, 0, 0.5F)});
  }
  return soup;
}

DTransform placedAt(const DVec3& position, double scale = 1) {
  DTransform transform(scale);
  transform[3] = position;
  return transform;
}

Route squareRoute() { return {{{0, 0, 0}, {100, 0, 0}, {100, 0, 100}, {0, 0, 100}}, 10}; }

/// Each triangle's nine coordinates, and its material.
std::multiset<std::vector<float>> contentOf(const std::vector<Mesh>& meshes) {
  std::multiset<std::vector<float>> content;
  for (const Mesh& mesh : meshes) {
    for (const MeshPart& part : mesh.parts) {
      for (std::uint32_t i = 0; i < part.triangleCount; ++i) {
        const auto [a, b, c] = mesh.corners(part.firstTriangle + i);
        content.insert({a.x, a.y, a.z, b.x, b.y, b.z, c.x, c.y, c.z, static_cast<float>(indexOf(part.material))});
      }
    }
  }
  return content;
}

TEST(Cutting, KeepsEveryTriangleInCompactPieces) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const std::uint32_t count = 1000 + Random(seed).below(5000);
    SceneMaker maker;
    maker.add("level", scatter(count, 100, seed));
    maker.draft().materials.push_back({.alphaMode = AlphaMode::Blend});
    maker.draft().meshes[0].parts = {{0, 300, MaterialId{0}}, {300, count - 300, MaterialId{1}}};
    const Scene scene = maker.build();

    EXPECT_TRUE(contentOf(scene.meshes) == contentOf(maker.draft().meshes));
    EXPECT_EQ(scene.objects.back().label(), "level#" + std::to_string(scene.objects.size() - 1));
    float covered = 0;
    for (const Object& piece : scene.objects) {
      EXPECT_NEAR(scene.meshes[indexOf(piece.mesh)].triangles.size(), 128, 10);
      covered += piece.bounds.size().x * piece.bounds.size().z;
    }
    EXPECT_LT(covered, 1.1 * 100 * 100);
    EXPECT_EQ(hashScene(maker.build()), hashScene(scene));
  }
}

TEST(Cutting, LeavesSmallObjectsWhole) {
  const auto objects = [](std::size_t triangles, float size) {
    return SceneMaker().add("thing", scatter(triangles, size)).build().objects.size();
  };
  EXPECT_EQ(objects(1500, 30), 1) << "a house";
  EXPECT_EQ(objects(40'000, 5), 1) << "a detailed car";
  EXPECT_EQ(objects(200, 1000), 1) << "plain ground";
  EXPECT_EQ(objects(256, 100), 2) << "a street";
  EXPECT_EQ(objects(12'800, 30), 100) << "an interior";
  EXPECT_EQ(SceneMaker().addMover("ship", scatter(1000, 100), squareRoute()).build().objects.size(), 1);

  SceneMaker forest;
  forest.add("tree", scatter(5000, 25));
  for (int i = 1; i < 50; ++i) forest.addInstance("tree", placedAt({30 * i, 0, 0}));
  EXPECT_EQ(forest.build().objects.size(), 50);
}

TEST(Cutting, InstancesSharePiecesAndNoMeshIsLeftOver) {
  SceneMaker maker;
  maker.add("unplaced", cube(Vec3(0))).draft().instances.clear();
  maker.add("a", scatter(256, 100)).addInstance("model", DTransform(0.01)).addInstance("b", placedAt({200, 0, 0}));
  const Scene scene = maker.build();
  std::vector<std::string> uses;
  uses.reserve(scene.objects.size());
  for (const Object& object : scene.objects)
    uses.push_back(object.label() + '=' + std::to_string(indexOf(object.mesh)));
  EXPECT_THAT(uses, ElementsAre("a#0=1", "a#1=2", "model=0", "b#0=1", "b#1=2"));
  EXPECT_EQ(scene.meshes.size(), 3);
}

TEST(SceneBuilder, DropsWhatIsNotFiniteWithAWarning) {
  const Soup bad{{0, 0, 0}, {NAN, 0, 0}, {0, 1e30F, 0}};
  const Scene scene = SceneMaker()
                          .add("hollow", bad)
                          .add("kept", bad + cube(Vec3(5)))
                          .addInstance("lost", DTransform(INFINITY))
                          .build();
  ASSERT_EQ(scene.objects.size(), 1);
  EXPECT_EQ(scene.triangleCount, 12);
  EXPECT_EQ(scene.bounds.size(), Vec3(1));
  EXPECT_THAT(scene.notes.warnings, ElementsAre(HasSubstr(": 2"), HasSubstr("hollow"), HasSubstr("lost")));
}

TEST(SceneBuilder, MovesOnlyFarScenesToTheOrigin) {
  EXPECT_EQ(SceneMaker().add("near", cube({9000, 0, 0})).build().origin, DVec3(0));
  EXPECT_EQ(SceneMaker().add("near", cube(Vec3(0))).add("wide", cube(Vec3(0), 90'000)).build().origin, DVec3(0));

  const DVec3 far(691000.071, 519, -5336000.113);
  SceneMaker maker;
  maker.add("stray", cube(Vec3(0))).addInstance("a", placedAt(far)).addInstance("b", placedAt(far + 1.001));
  const Scene scene = maker.build();
  EXPECT_LT(glm::distance(DVec3(scene.objects[1].bounds.center()) + scene.origin, far), 1e-5);
  EXPECT_NEAR(scene.objects[2].bounds.min.z - scene.objects[1].bounds.max.z, 0.001, 1e-5);
}

TEST(SceneBuilder, FarVerticesStayPreciseAndSharedUnderARotation) {
  const Vec3 far(691000, 0, -5336000);
  SceneMaker maker;
  maker.add("a", box(far, far + Vec3(8))).add("b", box(far + Vec3(8), far + Vec3(20)));
  const DTransform turn({0.6, 0, 0.8}, {0, 1, 0}, {-0.8, 0, 0.6}, DVec3(0));
  for (Instance& instance : maker.draft().instances) instance.transform = turn;
  const Scene scene = maker.build();
  const auto sharedCorner = [&](std::size_t object) {
    const std::vector<Vec3>& before = maker.draft().meshes[object].positions;
    const auto vertex = std::ranges::find(before, far + Vec3(8)) - before.begin();
    return transformPoint(scene.objects[object].transform, scene.meshes[object].positions[vertex]);
  };
  EXPECT_EQ(sharedCorner(0), sharedCorner(1));
  EXPECT_LT(glm::distance(DVec3(sharedCorner(0)) + scene.origin, transformPoint(turn, DVec3(far + Vec3(8)))), 1e-5);
}

TEST(Orientation, ScalesTrafficAndParksItWhenTurned) {
  SceneMaker scaled;
  scaled.addMover("car", cube(Vec3(0)), squareRoute(), 20);
  SceneMaker turned = scaled;
  orient(scaled.draft(), 'y', 2);
  const Box driving = scaled.build().boundsAt(ObjectId{0}, 1);
  EXPECT_LT(glm::distance(driving.center(), Vec3(60, 0, 0)), 1e-4);
  EXPECT_LT(glm::distance(driving.size(), Vec3(2)), 1e-4);

  orient(turned.draft(), 'z', 1);
  const Scene parked = turned.build();
  EXPECT_EQ(parked.boundsAt(ObjectId{0}, 1).center(), Vec3(20, 0, 0));
  EXPECT_THAT(parked.notes.warnings, ElementsAre(HasSubstr("stand still")));
}

TEST(SceneHash, FollowsVisibilityAndNotLooks) {
  const auto hashAfter = [](void (*change)(SceneDraft&)) {
    SceneMaker maker;
    change(maker.add("wall", cube(Vec3(0))).addMover("car", cube(Vec3(0)), squareRoute()).draft());
    return hashScene(maker.build());
  };
  const std::uint64_t plain = hashAfter([](SceneDraft&) {});
  EXPECT_EQ(plain, hashAfter([](SceneDraft& d) { d.instances[0].name = "other"; }));
  EXPECT_EQ(plain, hashAfter([](SceneDraft& d) { d.materials[0].color.r = 0; }));
  EXPECT_NE(plain, hashAfter([](SceneDraft& d) { d.materials[0].transmission = 1; }));
  EXPECT_NE(plain, hashAfter([](SceneDraft& d) { d.meshes[0].positions[7].x += 1e-4F; }));
  EXPECT_NE(plain, hashAfter([](SceneDraft& d) { d.instances[0].transform[3].y = 1e-4; }));
  EXPECT_NE(plain, hashAfter([](SceneDraft& d) { d.routes[0].points[2].x += 1; }));
}

TEST(SceneBuilder, BoundsHoldEveryCopyOfAMuchUsedMeshAndAreTightWhileItIsUpright) {
  SceneMaker maker;
  maker.add("tree", scatter(10'000, 5));
  Random random(1);
  for (int i = 1; i < 800; ++i) {
    const double turn = random.between(0, 7);
    const double lean = i % 2 == 0 ? 0 : 0.3;
    maker.addInstance("tree", DTransform({std::cos(turn), 0, std::sin(turn)}, {lean, 1, 0},
                                         {-std::sin(turn), 0, std::cos(turn)}, {i, 0, 0}));
  }
  const Scene scene = maker.build();
  ASSERT_EQ(scene.objects.size(), 800U);
  for (std::size_t i = 0; i < scene.objects.size(); i += 7) {
    const Object& object = scene.objects[i];
    Box exact;
    for (const Vec3& point : scene.meshes.front().positions) exact.add(placedPoint(object.transform, point));
    EXPECT_TRUE(object.bounds.contains(exact.min) && object.bounds.contains(exact.max)) << i;
    EXPECT_TRUE(i % 2 != 0 || object.bounds.size() == exact.size()) << i;
  }
}

}  // namespace
}  // namespace sightline::test
