#include "core/pvs/seen_share.h"

#include "core/geometry/tolerance.h"
#include "core/support/random.h"

namespace sightline {
namespace {

/// On a triangle of an object, or in a traffic region.
Vec3 randomPointOf(const Scene& scene, std::uint32_t member, Random& random) {
  const Vec3 shares{random.unit(), random.unit(), random.unit()};
  if (!isObjectMember(scene, member)) {
    const Box& region = boundsOfMember(scene, member);
    return glm::mix(region.min, region.max, shares);
  }
  const Mesh& mesh = scene.meshOf(idAt<ObjectId>(member));
  const auto [a, b, c] = mesh.triangles[random.below(mesh.triangles.size())];
  // Cubing favours corners and edges, which come into view first.
  const Vec3 weights = shares * shares * shares + std::numeric_limits<float>::epsilon();
  const Vec3 point = mesh.positions[a] * weights.x + mesh.positions[b] * weights.y + mesh.positions[c] * weights.z;
  return placedPoint(scene.objects[member].transform, point / (weights.x + weights.y + weights.z));
}

bool reaches(const RayCaster& rays, const Vec3& eye, const Vec3& point, std::uint32_t member) {
  const float distance = glm::distance(eye, point);
  if (!std::isnormal(distance)) return true;
  const std::optional<RayHit> hit =
      rays.firstOpaqueHit({eye, (point - eye) / distance, distance - tolerance::slack(distance)});
  return !hit || indexOf(hit->object) == member;
}

}  // namespace

double seenShare(const Scene& scene, const RayCaster& rays, const SetWeigher& weigher, const VisibleSet& set,
                 std::span<const Vec3> eyes, const SightSampling& sampling) {
  const double step = weigher.trianglesIn(set) / sampling.members;
  if (step <= 0) return 1;
  Random random(set.size());
  const auto isSeen = [&](std::uint32_t member) {
    const Vec3& eye = eyes[random.below(eyes.size())];
    for (int ray = 0; ray < sampling.raysAtMember; ++ray)
      if (reaches(rays, eye, randomPointOf(scene, member, random), member)) return true;
    return false;
  };

  // The members lie end to end, each as long as it has triangles, and are drawn at even steps.
  int seen = 0;
  double ahead = step / 2;
  for (const std::uint32_t member : set)
    for (ahead -= weigher.trianglesOf(member); ahead < 0; ahead += step) seen += isSeen(member) ? 1 : 0;
  return static_cast<double>(seen) / sampling.members;
}

}  // namespace sightline
