#include "core/scene/opening_spot.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/scene/footing.h"
#include "core/scene/tour.h"
#include "core/support/random.h"

namespace sightline {
namespace {

constexpr float kNarrowestPlace = 3;  ///< metres

/// What an eye sees all round.
class Panorama {
 public:
  static constexpr int kDirections = 48;

  Panorama(const RayCaster& rays, const Vec3& eye) {
    for (int i = 0; i < kDirections; ++i) {
      const std::optional<RayHit> hit = rays.firstHit({eye, heading(angleOf(i)), kHorizon});
      distances_[i] = hit ? hit->distance : kHorizon;
      if (hit) seen_.push_back(hit->object);
      if (rays.firstHit({eye, glm::normalize(heading(angleOf(i)) + kUpwards), kHorizon}))
        skyline_ += 1.0F / kDirections;
    }
    enclosure_ = static_cast<float>(seen_.size()) / kDirections;
    std::ranges::sort(seen_);
    seen_.erase(std::ranges::unique(seen_).begin(), seen_.end());
  }

  static float angleOf(int direction) { return kFullTurn * static_cast<float>(direction) / kDirections; }

  /// The direction of the longest view that is not a slit and that ends at something.
  int bestDirection() const {
    int best = 0;
    for (int i = 1; i < kDirections; ++i)
      if (depthAlong(i) > depthAlong(best)) best = i;
    return best;
  }

  /// High where many different, tall things surround the eye, none is close, and one view is long. The inside of a
  /// hollow building shows only its own walls, and so scores low.
  float appeal() const {
    const float variety = std::min(static_cast<float>(seen_.size()), 24.0F);
    const float clearance = std::min(std::ranges::min(distances_), 4.0F);
    return std::pow(enclosure_, 4.0F) * (0.2F + skyline_) * variety * clearance *
           std::min(depthAlong(bestDirection()), 100.0F);
  }

 private:
  static constexpr float kHorizon = 200;
  static constexpr Vec3 kUpwards{0, 0.3F, 0};

  float depthAlong(int i) const {
    const float beside = std::min(distances_[(i + 1) % kDirections], distances_[(i + kDirections - 1) % kDirections]);
    return std::min(distances_[i], 2 * beside) * (distances_[i] < kHorizon ? 1.0F : 0.3F);
  }

  std::array<float, kDirections> distances_{};
  std::vector<ObjectId> seen_;
  float enclosure_ = 0;  ///< the share of directions that meet something
  float skyline_ = 0;    ///< the same, for a look that is tilted upwards
};

/// A street is better than a room, and a room than a roof, which is under the sky but has a floor below it.
float preferenceFor(const Spot& spot, std::size_t floorsBelow) {
  if (spot.covered) return 0.2F / static_cast<float>(floorsBelow + 1);
  return floorsBelow == 0 ? 1 : 0.02F;
}

/// 1 with room to set out, little on a beam or before a railing, and 0 on a perch.
float freedomAt(const Footing& footing, const Stance& stance) {
  const auto canWalk = [&](float turn, float metres) {
    const Vec3 goal = stance.feet + heading(stance.angle + turn) * metres;
    return footing.walk(stance.feet, goal.x, goal.z).has_value();
  };
  if (!canWalk(0, kNarrowestPlace)) return 0;
  return canWalk(0, 6) && canWalk(0.4F, 3) && canWalk(-0.4F, 3) ? 1 : 0.05F;
}

float widthOf(const Box& bounds) { return std::min(bounds.size().x, bounds.size().z); }

/// Built floors are level, and land is wider than it is high. Any other slope is the flank of a model, however large.
bool isGround(const Spot& spot, const Box& sceneBounds) {
  constexpr float kLevel = 0.01F;
  return spot.slope < kLevel || widthOf(sceneBounds) > sceneBounds.size().y;
}

}  // namespace

std::optional<Stance> findOpeningSpot(const World& world) {
  constexpr int kTries = 800;
  constexpr std::size_t kMostFloors = 4;
  const Scene& scene = world.scene();
  if (scene.objects.empty() || widthOf(scene.bounds) < kNarrowestPlace) return std::nullopt;
  const Footing footing(scene, world.rays());
  Random random(1);
  std::optional<Stance> best;
  float bestAppeal = 0;
  for (int i = 0; i < kTries; ++i) {
    // Trying near objects keeps wide empty ground from drawing all the samples.
    const Box near = scene.objects[random.below(scene.objects.size())].bounds.grown(8).intersection(scene.bounds);
    const Vec2 place{random.between(near.min.x, near.max.x), random.between(near.min.z, near.max.z)};
    const std::vector<Spot> spots = footing.spotsAt(place.x, place.y);
    for (std::size_t floor = 0; floor < std::min(spots.size(), kMostFloors); ++floor) {
      if (!isGround(spots[floor], scene.bounds)) continue;
      const Panorama panorama(world.rays(), spots[floor].feet + kToEye);
      const Stance stance{spots[floor].feet, Panorama::angleOf(panorama.bestDirection())};
      const float appeal = panorama.appeal() * preferenceFor(spots[floor], floor) * freedomAt(footing, stance);
      if (appeal <= bestAppeal) continue;
      bestAppeal = appeal;
      best = stance;
    }
  }
  return best;
}

}  // namespace sightline
