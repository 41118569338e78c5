#include "render/passes/shells.h"

#include <gmock/gmock.h>

#include "core/scene/ray_caster.h"
#include "core/support/random.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

std::size_t trianglesInShells(const Soup& soup, const Material& material = {}) {
  const Scene scene = SceneMaker().add("thing", soup, material).build();
  const std::vector<Winding> windings = findShells(scene, scene.meshes[0]);
  return windings.size() - std::ranges::count(windings, Winding::NoShell);
}

TEST(Shells, AreClosedAndOpaque) {
  const Soup solid = box({0, 0, 0}, {1, 1, 1});
  EXPECT_EQ(trianglesInShells(solid), 12);
  EXPECT_EQ(trianglesInShells(solid + box({1, 1, 0}, {2, 2, 1})), 24) << "two that share an edge";
  EXPECT_EQ(trianglesInShells(solid + quad({0, 1, 0}, {1, 1, 0}, {1, 2, 0}, {0, 2, 0})), 12) << "with a fin";
  EXPECT_EQ(trianglesInShells({solid.begin() + 3, solid.end()}), 0) << "with a hole";
  EXPECT_EQ(trianglesInShells(solid, {.alphaMode = AlphaMode::Mask}), 0);
  EXPECT_EQ(trianglesInShells(solid, {.transmission = 0.5F}), 0);
}

/// Boxes that overlap and share edges, some with a triangle missing, in any winding.
Soup untidyBoxes(Random& random) {
  const auto corner = [&] { return Vec3{random.below(4), random.below(4), random.below(4)}; };
  Soup soup;
  for (int i = 0; i < 6; ++i) {
    const Vec3 low = corner();
    soup = soup + box(low, low + corner() + 1.0F);
    if (random.chance(0.3F)) soup.resize(soup.size() - 3);
  }
  for (std::size_t i = 0; i < soup.size(); i += 3)
    if (random.chance(0.5F)) std::swap(soup[i], soup[i + 1]);
  return soup;
}

TEST(Shells, ARayFromOutsideMeetsThemFromTheFront) {
  int shellHits = 0;
  for (std::uint64_t seed = 1; seed <= 30; ++seed) {
    Random random(seed);
    const Scene scene = SceneMaker().add("boxes", untidyBoxes(random)).build();
    const std::vector<Winding> windings = findShells(scene, scene.meshes[0]);
    const RayCaster rays(scene);
    const auto within = [&](float low, float high) {
      return Vec3{random.between(low, high), random.between(low, high), random.between(low, high)};
    };
    for (int i = 0; i < 100; ++i) {
      const Vec3 eye = 3.5F + 20.0F * glm::normalize(within(-1, 1));
      const Vec3 way = within(0, 7) - eye;
      const std::optional<RayHit> hit = rays.firstHit({eye, way});
      if (!hit || windings[hit->triangle] == Winding::NoShell) continue;
      ++shellHits;
      const auto [a, b, c] = scene.meshes[0].corners(hit->triangle);
      const bool seenAnticlockwise = glm::dot(glm::cross(b - a, c - a), way) < 0;
      EXPECT_EQ(seenAnticlockwise, windings[hit->triangle] == Winding::Anticlockwise)
          << "seed " << seed << ", ray " << i;
    }
  }
  EXPECT_GT(shellHits, 500);
}

/// A closed prism over an outline on the ground. Its lids are fans, so they fold over where the outline does.
Soup prismOver(const std::vector<Vec2>& outline) {
  const auto at = [&](std::size_t i, float y) {
    return Vec3(outline[i % outline.size()].x, y, outline[i % outline.size()].y);
  };
  Soup soup;
  for (std::size_t i = 0; i < outline.size(); ++i) soup = soup + quad(at(i, 0), at(i + 1, 0), at(i + 1, 4), at(i, 4));
  for (std::size_t i = 2; i < outline.size(); ++i)
    for (const float y : {0.0F, 4.0F}) soup = soup + Soup{at(0, y), at(i - 1, y), at(i, y)};
  return soup;
}

TEST(Shells, MayBeConcaveButNotPassThroughThemselves) {
  const auto showsOnlyFronts = [](const std::vector<Vec2>& outline) {
    EXPECT_EQ(trianglesInShells(prismOver(outline)), 4 * outline.size() - 4);
    const Scene scene = SceneMaker().add("prism", prismOver(outline)).build();
    return shellsShowOnlyFronts(scene, scene.meshes[0]);
  };
  EXPECT_TRUE(showsOnlyFronts({{1, 1}, {1, 9}, {0, 9}, {0, 0}, {9, 0}, {9, 1}}));
  EXPECT_FALSE(showsOnlyFronts({{-3, -1}, {-3, 1}, {9, -3}, {9, 3}}));
}

TEST(Shells, ARayFromOutsideMeetsTangledOnesFromTheFront) {
  int shellHits = 0;
  for (std::uint64_t seed = 1; seed <= 300; ++seed) {
    Random random(seed);
    // On a coarse grid, edges often pass right through corners and other edges.
    std::vector<Vec2> outline(4 + seed % 3);
    for (Vec2& corner : outline) corner = Vec2{random.below(8), random.below(8)};
    const Scene scene = SceneMaker().add("prism", prismOver(outline)).build();
    if (scene.meshes.empty() || !shellsShowOnlyFronts(scene, scene.meshes[0])) continue;
    const std::vector<Winding> windings = findShells(scene, scene.meshes[0]);
    const RayCaster rays(scene);
    for (int i = 0; i < 40; ++i) {
      const float angle = random.between(0, 7);
      const Vec3 eye(3.5F + 20 * std::cos(angle), 2, 3.5F + 20 * std::sin(angle));
      const Vec3 way = Vec3{random.between(0, 7), 2.1F, random.between(0, 7)} - eye;
      const std::optional<RayHit> hit = rays.firstHit({eye, way});
      if (!hit || windings[hit->triangle] == Winding::NoShell) continue;
      ++shellHits;
      const auto [a, b, c] = scene.meshes[0].corners(hit->triangle);
      const bool isFront =
          (glm::dot(glm::cross(b - a, c - a), way) < 0) == (windings[hit->triangle] == Winding::Anticlockwise);
      EXPECT_TRUE(isFront) << "seed " << seed << ", ray " << i;
    }
  }
  EXPECT_GT(shellHits, 300);
}

}  // namespace
}  // namespace sightline::test
