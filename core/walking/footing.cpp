#include "core/walking/footing.h"

#include <algorithm>
#include <cmath>

#include "core/geometry/tolerance.h"
#include "core/scene/doors.h"

namespace sightline {
namespace {

constexpr Vec3 kUp{0, 1, 0};
constexpr float kHeadroom = 1.8F;
constexpr float kLeastFloorNormal = 0.64F;  ///< the cosine of a slope of 50 degrees
constexpr float kStrideLength = 0.5F;
constexpr float kStepHeight = 0.65F;  ///< what one stride may climb or descend
constexpr float kChestHeight = 1.2F;
constexpr float kThinnestSlab = 0.01F;
constexpr int kMostLayers = 1024;
constexpr int kMostDoorFaces = 64;

}  // namespace

Vec3 heading(float angle) { return {std::cos(angle), 0, std::sin(angle)}; }

std::optional<RayHit> Footing::firstObstacle(Ray ray) const {
  float passed = 0;
  for (int faces = 0; faces < kMostDoorFaces && ray.reach > 0; ++faces) {
    std::optional<RayHit> hit = rays_.firstHit(ray);
    if (!hit) break;
    if (!isOpenDoorAt(scene_.object(hit->object), ray.origin + ray.direction * hit->distance)) {
      hit->distance += passed;
      return hit;
    }
    const float skip = hit->distance + tolerance::slack(largestComponent(glm::abs(ray.origin)) + hit->distance);
    ray = {ray.origin + ray.direction * skip, ray.direction, ray.reach - skip};
    passed += skip;
  }
  return std::nullopt;
}

std::optional<Floor> Footing::floorBelow(const Vec3& point, float reach) const {
  // An implied floor gives way to a surface that lies beyond it.
  const bool hasImplied = scene_.inferredGround || !implied_.bareStoreys().empty();
  const Ray down = hasImplied ? Ray{point, -kUp} : Ray{point, -kUp, reach};
  const std::optional<Floor> floor = implied_.firstBelow(point, firstObstacle(down));
  return floor && floor->depth <= reach ? floor : std::nullopt;
}

bool Footing::isCovered(const Vec3& feet) const {
  return rays_.firstOpaqueHit({feet + kUp * kChestHeight, kUp}) || implied_.isOnBareStorey(feet);
}

std::vector<Spot> Footing::spotsAt(float x, float z) const {
  const float skip = std::max(kThinnestSlab, tolerance::slack(scene_.bounds.magnitude()));
  std::vector<Spot> spots;
  Vec3 from(x, scene_.bounds.max.y + kHeadroom, z);
  for (int layer = 0; layer < kMostLayers; ++layer) {
    const std::optional<Floor> floor = floorBelow(from);
    if (!floor) break;
    from.y -= floor->depth;
    const Vec3& normal = floor->normal;
    // Where inferred ground is steep, a wall or steps would be, with people on both sides.
    if ((normal.y >= kLeastFloorNormal || !floor->hit) && (layer == 0 || floor->depth >= kHeadroom))
      spots.push_back(
          {from, (std::abs(normal.x) + std::abs(normal.z)) / std::max(normal.y, kLeastFloorNormal), layer > 0});
    from.y -= skip;
  }
  std::ranges::reverse(spots);
  return spots;
}

std::optional<Vec3> Footing::walk(const Vec3& feet, float x, float z) const {
  const Vec2 from(feet.x, feet.z);
  const Vec2 to(x, z);
  const int strides = std::max(1, static_cast<int>(std::ceil(glm::distance(from, to) / kStrideLength)));
  std::optional<Vec3> at = feet;
  for (int i = 1; at && i <= strides; ++i)
    at = stride(*at, glm::mix(from, to, static_cast<float>(i) / static_cast<float>(strides)));
  return at;
}

std::optional<Vec3> Footing::stride(const Vec3& feet, const Vec2& to) const {
  const Vec3 chest = feet + kUp * kChestHeight;
  const Vec3 next(to.x, chest.y, to.y);
  const float length = glm::distance(chest, next);
  if (length > 0 && firstObstacle({chest, (next - chest) / length, length + kThinnestSlab})) return std::nullopt;
  const std::optional<Floor> floor = floorBelow(next, kChestHeight + kStepHeight);
  if (!floor || floor->depth < kChestHeight - kStepHeight) return std::nullopt;
  return next - kUp * floor->depth;
}

float Footing::room(const Vec3& from, const Vec3& direction, float limit) const {
  const std::optional<RayHit> hit = firstObstacle({from, direction, limit});
  return hit ? hit->distance : limit;
}

}  // namespace sightline
