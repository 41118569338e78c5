#include "core/scene/ray_caster.h"

#include <gtest/gtest.h>

#include "core/scene/world.h"
#include "core/support/random.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

Vec3 pointWithin(Random& random, float range) {
  return {random.between(-range, range), random.between(-range, range), random.between(-range, range)};
}

/// Tries every triangle, in double precision.
std::optional<RayHit> bruteForceHit(const Scene& scene, const Ray& ray, bool opaqueOnly) {
  std::optional<RayHit> nearest;
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    const Object& object = scene.objects[i];
    const Mesh& mesh = scene.meshOf(idAt<ObjectId>(i));
    const bool opaque = scene.material(mesh.parts[0].material).blocksSight();
    if (object.moves || (opaqueOnly && !opaque)) continue;
    for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
      const auto corner = [&](int k) {
        return DVec3(transformPoint(object.transform, mesh.corners(t)[k]) - ray.origin);
      };
      const DVec3 normal = glm::normalize(glm::cross(corner(1) - corner(0), corner(2) - corner(0)));
      const double approach = glm::dot(normal, DVec3(ray.direction));
      const auto distance = static_cast<float>(glm::dot(normal, corner(0)) / approach);
      const auto passes = [&](int k) {
        return glm::dot(glm::cross(corner(k), corner((k + 1) % 3)), DVec3(ray.direction)) * approach >= 0;
      };
      if (distance > 0 && distance < (nearest ? nearest->distance : ray.reach) && passes(0) && passes(1) && passes(2))
        nearest = RayHit{idAt<ObjectId>(i), distance, approach < 0 ? normal : -normal, opaque};
    }
  }
  return nearest;
}

/// Unique meshes and sheared or mirrored instances, opaque and not.
Scene jumble(Random& random) {
  SceneMaker maker;
  for (int mesh = 0; mesh < 6; ++mesh) {
    Soup soup(mesh < 3 ? 120 : 9);
    for (Vec3& point : soup) point = pointWithin(random, 3);
    maker.add("soup", soup, mesh % 3 == 1 ? Material{.alphaMode = AlphaMode::Blend} : Material{});
    for (int copy = 0; copy < mesh % 3 * 2; ++copy)
      maker.addInstance("copy", DTransform{DVec3(pointWithin(random, 1)), DVec3(pointWithin(random, 1)),
                                           DVec3(pointWithin(random, 1)), DVec3(pointWithin(random, 6))});
  }
  return maker.addMover("car", cube({0, 0, 0}, 3), {{{0, 0, 0}, {5, 0, 0}}, 1}).build();
}

void expectSameHit(const std::optional<RayHit>& found, const std::optional<RayHit>& right) {
  ASSERT_EQ(found.has_value(), right.has_value());
  if (!found || !right) return;
  EXPECT_EQ(found->object, right->object);
  EXPECT_EQ(found->blocksSight, right->blocksSight);
  EXPECT_NEAR(found->distance, right->distance, 1e-2);
  EXPECT_GT(glm::dot(found->normal, right->normal), 0.999);
}

TEST(RayCaster, AgreesWithBruteForce) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const World world(jumble(random));
    for (int i = 0; i < 200; ++i) {
      const Ray ray{pointWithin(random, 5), glm::normalize(pointWithin(random, 1)), random.between(1, 20)};
      expectSameHit(world.rays().firstHit(ray), bruteForceHit(world.scene(), ray, false));
      expectSameHit(world.rays().firstOpaqueHit(ray), bruteForceHit(world.scene(), ray, true));
    }
    EXPECT_FALSE(world.rays().firstHit({Vec3(1e30F)}));
  }
}

}  // namespace
}  // namespace sightline::test
