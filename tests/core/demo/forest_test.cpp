#include "core/demo/forest/forest.h"

#include <algorithm>
#include <set>

#include "core/demo/forest/plants.h"
#include "tests/core/demo/demo_checks.h"

namespace sightline::demo {
namespace {

struct Foliage {
  std::uint32_t triangles = 0;
  float longestLeaf = 0;
};

/// A leaf is a run of triangles that share vertices.
Foliage foliageOf(const Mesh& mesh) {
  Foliage foliage;
  for (const MeshPart& part : mesh.parts) {
    if (part.material != kLeaves) continue;
    foliage.triangles += part.triangleCount;
    std::set<std::uint32_t> leaf;
    for (const Triangle& triangle : std::span(mesh.triangles).subspan(part.firstTriangle, part.triangleCount)) {
      if (!leaf.contains(triangle[0]) && !leaf.contains(triangle[1]) && !leaf.contains(triangle[2])) leaf.clear();
      leaf.insert(triangle.begin(), triangle.end());
      for (const std::uint32_t a : leaf)
        for (const std::uint32_t b : triangle)
          foliage.longestLeaf = std::max(foliage.longestLeaf, glm::distance(mesh.positions[a], mesh.positions[b]));
    }
  }
  return foliage;
}

TEST(DemoForest, HasTheStatedTreesAndNoLeafOverAMetre) {
  const SceneDraft forest = generateForest();
  std::vector<Foliage> models;
  models.reserve(forest.meshes.size());
  for (const Mesh& mesh : forest.meshes) models.push_back(foliageOf(mesh));
  std::multiset<MeshId> trees;
  for (const Instance& instance : forest.instances) {
    const Foliage& foliage = models[indexOf(instance.mesh)];
    if (foliage.triangles == 1000) trees.insert(instance.mesh);
    for (int axis = 0; axis < 3; ++axis)
      ASSERT_LE(foliage.longestLeaf * glm::length(instance.transform[axis]), 1) << instance.name;
  }
  EXPECT_EQ(trees.size(), 7750U);
  EXPECT_GE(std::set(trees.begin(), trees.end()).size(), 8U);
  for (const Material& material : forest.materials) EXPECT_TRUE(material.blocksSight()) << material.name;
}

TEST(DemoForest, HasAPleasantTour) { test::expectPleasantWalk(buildScene(generateForest())); }

TEST(DemoForest, ShowsAtMostAFiftiethOfItselfFromTheTrail) {
  const Scene scene = buildScene(generateForest());
  const RayCaster rays(scene);
  Random random(1);
  for (std::size_t frame = 0; frame < scene.notes.tour.size(); frame += 500) {
    std::set<ObjectId> seen;
    for (int i = 0; i < 30'000; ++i) {
      const Vec2 heading = headingOf(random.between(0, kFullTurn));
      const Vec3 direction = glm::normalize(lifted(heading, random.between(-0.2F, 0.8F)));
      if (const auto hit = rays.firstOpaqueHit({Vec3(scene.notes.tour[frame].eye), direction}))
        seen.insert(hit->object);
    }
    std::uint64_t triangles = 0;
    for (const ObjectId object : seen) triangles += scene.trianglesOf(object);
    EXPECT_GT(triangles, 0U);
    EXPECT_LT(triangles, scene.triangleCount / 50) << "frame " << frame;
  }
}

TEST(HugeForest, HasItsTreesAndTrianglesAndASmallerOneIsItsMiddle) {
  const SceneDraft huge = generateHugeForest(kHugeForestTrees);
  const auto trianglesOf = [&](const Instance& instance) {
    return huge.meshes[indexOf(instance.mesh)].triangles.size();
  };
  const auto isTree = [&](const Instance& instance) { return trianglesOf(instance) >= 12'000; };
  EXPECT_EQ(std::ranges::count_if(huge.instances, isTree), 835'089);

  const SceneDraft small = generateHugeForest(kFewestHugeForestTrees);
  const auto nearTheTrails = [](const SceneDraft& draft) {
    std::vector<std::pair<MeshId, DTransform>> placed;
    for (const Instance& instance : draft.instances)
      if (glm::length(instance.transform[3]) < 110) placed.emplace_back(instance.mesh, instance.transform);
    return placed;
  };
  EXPECT_TRUE(nearTheTrails(huge) == nearTheTrails(small));
  EXPECT_TRUE(huge.notes.tour == small.notes.tour);
}

}  // namespace
}  // namespace sightline::demo
