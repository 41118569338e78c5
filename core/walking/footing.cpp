#include "core/walking/footing.h"

#include <algorithm>
#include <cmath>

#include "core/geometry/tolerance.h"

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

}  // namespace

Vec3 heading(float angle) { return {std::cos(angle), 0, std::sin(angle)}; }

std::vector<Spot> Footing::spotsAt(float x, float z) const {
  const float skip = std::max(kThinnestSlab, tolerance::slack(scene_.bounds.magnitude()));
  std::vector<Spot> spots;
  Vec3 from(x, scene_.bounds.max.y + kHeadroom, z);
  for (int layer = 0; layer < kMostLayers; ++layer) {
    const std::optional<RayHit> hit = rays_.firstHit({from, -kUp});
    if (!hit) break;
    from.y -= hit->distance;
    if (hit->normal.y >= kLeastFloorNormal && (layer == 0 || hit->distance >= kHeadroom))
      spots.push_back({from, (std::abs(hit->normal.x) + std::abs(hit->normal.z)) / hit->normal.y, layer > 0});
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
  if (length > 0 && rays_.firstHit({chest, (next - chest) / length, length + kThinnestSlab})) return std::nullopt;
  const std::optional<RayHit> floor = rays_.firstHit({next, -kUp, kChestHeight + kStepHeight});
  if (!floor && impliedGround_ && std::abs(*impliedGround_ - feet.y) <= kStepHeight)
    return Vec3(to.x, *impliedGround_, to.y);
  if (!floor || floor->distance < kChestHeight - kStepHeight) return std::nullopt;
  return next - kUp * floor->distance;
}

float Footing::room(const Vec3& from, const Vec3& direction, float limit) const {
  const std::optional<RayHit> hit = rays_.firstHit({from, direction, limit});
  return hit ? hit->distance : limit;
}

}  // namespace sightline
