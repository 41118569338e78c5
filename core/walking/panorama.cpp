#include "core/walking/panorama.h"

#include <algorithm>
#include <cmath>

#include "core/walking/tour.h"
#include "core/walking/winding.h"

namespace sightline {
namespace {

constexpr float kPanoramaReach = 200;
constexpr Vec3 kUpwards{0, 0.3F, 0};

std::size_t distinctIn(std::vector<ObjectId> ids) {
  std::ranges::sort(ids);
  return ids.size() - std::ranges::unique(ids).size();
}

}  // namespace

Panorama::Panorama(const World& world, const Footing& footing, const Vec3& feet, bool inBuilding)
    : emptyDepth_(0.3F * std::min(kPanoramaReach, largestComponent(world.scene().bounds.size()))) {
  const Scene& scene = world.scene();
  const RayCaster& rays = world.rays();
  const Vec3 eye = feet + kToEye;
  std::vector<ObjectId> seen;
  int standing = 0;
  for (int i = 0; i < kDirections; ++i) {
    const std::optional<RayHit> hit = rays.firstHit({eye, heading(angleOf(i)), kPanoramaReach});
    distances_[i] = hit ? hit->distance : kPanoramaReach;
    if (inBuilding && (!hit || !footing.isCovered(feet + heading(angleOf(i)) * 0.9F * hit->distance)))
      distances_[i] = std::min(distances_[i], 2.0F);
    if (hit) {
      seen.push_back(hit->object);
      weigh(scene, *hit);
      const float rise = std::abs(scene.object(hit->object).bounds.min.y - feet.y);
      if (rise < 0.5F + 0.05F * hit->distance) ++standing;
    }
    if (const auto above = rays.firstHit({eye, glm::normalize(heading(angleOf(i)) + kUpwards), kPanoramaReach})) {
      skyline_ += 1.0F / kDirections;
      weigh(scene, *above);
    }
  }
  enclosure_ = static_cast<float>(seen.size()) / kDirections;
  standing_ = static_cast<float>(standing) / static_cast<float>(seen.size() + 1);
  objects_ = distinctIn(seen);
  for (ObjectId& id : seen) id = wholeOf(scene, id);
  wholes_ = distinctIn(seen);
}

void Panorama::weigh(const Scene& scene, const RayHit& hit) {
  if (!hit.blocksSight) return;
  ++opaqueHits_;
  frontHits_ += isFrontFace(scene, hit) ? 1 : 0;
  slopesOverhead_ += hit.normal.y < -0.3F && hit.normal.y > -0.98F ? 1 : 0;
}

float Panorama::appeal() const {
  const float variety = std::min(static_cast<float>(objects_), 24.0F);
  const float clearance = std::min(std::ranges::min(distances_), 4.0F);
  return std::pow(0.25F + 0.75F * enclosure_, 4.0F) * (0.2F + skyline_) * variety * clearance *
         std::min(depthAlong(bestDirection()), 100.0F);
}

float Panorama::plausibility() const {
  const auto shareOf = [&](int hits) { return static_cast<float>(hits) / static_cast<float>(opaqueHits_ + 1); };
  const float fronts = 0.0005F + std::pow(shareOf(frontHits_ + 1), 4.0F);
  const float upright = 0.01F + std::pow(1 - shareOf(slopesOverhead_), 4.0F);
  return fronts * upright * (0.02F + std::min(2 * standing_, 1.0F));
}

int Panorama::bestDirection() const {
  int best = 0;
  for (int i = 1; i < kDirections; ++i)
    if (depthAlong(i) > depthAlong(best)) best = i;
  return best;
}

float Panorama::depthAlong(int direction) const {
  const float beside =
      std::min(distances_[(direction + 1) % kDirections], distances_[(direction + kDirections - 1) % kDirections]);
  const float depth = std::min(distances_[direction], 2 * beside);
  return distances_[direction] < kPanoramaReach ? depth : std::min(0.3F * depth, emptyDepth_);
}

}  // namespace sightline
