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

}  // namespace
}  // namespace sightline::test
