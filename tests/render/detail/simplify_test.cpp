#include "render/detail/simplify.h"

#include <gmock/gmock.h>

#include <map>

#include "core/scene/ray_caster.h"
#include "tests/render/detail/detail_scenes.h"

namespace sightline::test {
namespace {

using Edge = std::array<std::array<float, 3>, 2>;

std::vector<Edge> borderOf(const Mesh& mesh) {
  std::map<Edge, int> uses;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const std::array<Vec3, 3> corners = mesh.corners(i);
    for (std::size_t from = 0; from < 3; ++from) {
      const Vec3 a = corners[from];
      const Vec3 b = corners[(from + 1) % 3];
      Edge edge{{{a.x, a.y, a.z}, {b.x, b.y, b.z}}};
      std::ranges::sort(edge);
      ++uses[edge];
    }
  }
  std::vector<Edge> border;
  for (const auto& [edge, count] : uses)
    if (count == 1) border.push_back(edge);
  return border;
}

/// Calls `check(vertex, level, hit)` with what a ray down through each inner vertex of the ground meets of each level.
template <class Check>
void compareFromAbove(const Scene& scene, const std::vector<SimplifiedMesh>& levels, const Check& check) {
  const Mesh& ground = scene.meshes[0];
  for (const SimplifiedMesh& level : levels) {
    const Scene simpler = buildScene({.materials = scene.materials, .meshes = {level.mesh}, .instances = {{}}});
    const RayCaster rays(simpler);
    for (std::uint32_t vertex = 0; vertex < ground.positions.size(); vertex += 5) {
      const Vec3 point = ground.positions[vertex];
      if (std::min(point.x, point.z) == 0 || std::max(point.x, point.z) == 24) continue;
      const std::optional<RayHit> hit = rays.firstHit({point + Vec3(0, 50, 0), {0, -1, 0}});
      ASSERT_TRUE(hit) << "a hole";
      if (hit) check(vertex, level, simpler.meshes[0], *hit);
    }
  }
}

template <class ValueAt>
auto valueAtHit(const Mesh& mesh, const RayHit& hit, const ValueAt& valueAt) {
  const auto [a, b, c] = mesh.triangles[hit.triangle];
  return valueAt(a) * (1 - hit.weights.x - hit.weights.y) + valueAt(b) * hit.weights.x + valueAt(c) * hit.weights.y;
}

TEST(Simplify, StaysWithinItsErrorAndKeepsTheBorder) {
  const Scene scene = SceneMaker().add("ground", rollingGround({0, 0}, 24)).build();
  const std::vector<SimplifiedMesh> levels = simplify(scene, scene.meshes[0], 2);
  ASSERT_GE(levels.size(), 2);
  EXPECT_LT(5 * levels.back().mesh.triangles.size(), scene.triangleCount);
  for (const SimplifiedMesh& level : levels) EXPECT_EQ(borderOf(level.mesh), borderOf(scene.meshes[0]));

  std::map<float, float> worst;
  compareFromAbove(scene, levels, [&](std::uint32_t, const SimplifiedMesh& level, const Mesh&, const RayHit& hit) {
    worst[level.error] = std::max(worst[level.error], std::abs(hit.distance - 50) * hit.normal.y);
  });
  for (const auto& [stated, found] : worst) {
    EXPECT_LE(found, 1.02 * stated);
    EXPECT_GT(found, stated / 3) << "the error is not just a large guess";
  }
}

TEST(Simplify, KeepsAPaintedStripeAndATextureInPlace) {
  SceneMaker maker;
  Soup flat = rollingGround({0, 0}, 24);
  for (Vec3& point : flat) point.y = 0;
  maker.add("ground", flat, {.texture = TextureId{0}});
  maker.draft().textures = {Image{1, 1, {255, 255, 255, 255}}};
  for (const Vec3& point : flat) {
    maker.draft().meshes[0].colors.push_back(point.x == 11 ? Rgba8{255, 0, 0, 255} : Rgba8{0, 0, 0, 255});
    maker.draft().meshes[0].uvs.emplace_back(point.x, point.z + 0.4F * std::sin(point.z));
  }
  const Scene scene = maker.build();
  const Mesh& ground = scene.meshes[0];
  const std::vector<SimplifiedMesh> levels = simplify(scene, ground, 0.9F);
  ASSERT_FALSE(levels.empty());
  EXPECT_GT(levels.back().error, 0.05) << "a flat mesh has an error too, if its texture slides";
  compareFromAbove(
      scene, levels, [&](std::uint32_t vertex, const SimplifiedMesh& level, const Mesh& mesh, const RayHit& hit) {
        EXPECT_NEAR(valueAtHit(mesh, hit, [&](std::uint32_t i) { return static_cast<float>(mesh.colors[i][0]); }),
                    ground.colors[vertex][0], 10);
        EXPECT_LE(
            glm::distance(valueAtHit(mesh, hit, [&](std::uint32_t i) { return mesh.uvs[i]; }), ground.uvs[vertex]),
            1.5 * level.error);
      });
}

TEST(Simplify, KeepsASmallPartThatStandsApart) {
  Random random(1);
  const Scene scene =
      SceneMaker().add("ball and speck", rollingGround({0, 0}, 24) + blob({5, 30, 5}, 0.01F, random)).build();
  for (const SimplifiedMesh& level : simplify(scene, scene.meshes[0], 2))
    EXPECT_GT(std::ranges::max(level.mesh.positions, {}, [](const Vec3& p) { return p.y; }).y, 29);
}

}  // namespace
}  // namespace sightline::test
