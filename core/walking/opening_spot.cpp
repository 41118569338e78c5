#include "core/walking/opening_spot.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/support/random.h"
#include "core/walking/footing.h"
#include "core/walking/tour.h"
#include "core/walking/town_plan.h"

namespace sightline {
namespace {

constexpr float kNarrowestPlace = 3;  ///< metres

/// What an eye sees all round.
class Panorama {
 public:
  static constexpr int kDirections = 48;

  Panorama(const World& world, const Vec3& eye)
      : emptyDepth_(0.3F * std::min(kHorizon, largestComponent(world.scene().bounds.size()))) {
    const RayCaster& rays = world.rays();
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

  /// As a street is, unlike the inside of a hollow building or the side of a lone one.
  bool isBuiltUp() const { return enclosure_ >= 0.75F && seen_.size() >= 8; }

 private:
  static constexpr float kHorizon = 200;
  static constexpr Vec3 kUpwards{0, 0.3F, 0};

  float depthAlong(int i) const {
    const float beside = std::min(distances_[(i + 1) % kDirections], distances_[(i + kDirections - 1) % kDirections]);
    const float depth = std::min(distances_[i], 2 * beside);
    return distances_[i] < kHorizon ? depth : std::min(0.3F * depth, emptyDepth_);
  }

  float emptyDepth_;  ///< what a view of nothing counts as, which must not beat every real view in a small scene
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

bool isOnRoof(const Scene& scene, const Vec3& feet) {
  return feet.y > impliedGroundLevel(scene, {feet.x, feet.z}).value_or(feet.y) + kEyeHeight;
}

/// Keeps the best of the places that it is shown.
class Scout {
 public:
  explicit Scout(const World& world)
      : world_(world), footing_(world.scene(), world.rays()), lacksGround_(isTownWithoutGround(world.scene())) {}

  void visit(const Vec2& place) {
    constexpr std::size_t kMostFloors = 4;
    const std::vector<Spot> spots = footing_.spotsAt(place.x, place.y);
    if (spots.empty() && lacksGround_) tryStreet(place);
    for (std::size_t floor = 0; floor < std::min(spots.size(), kMostFloors); ++floor) tryFloor(spots[floor], floor);
  }

  const std::optional<Stance>& best() const { return best_; }

 private:
  void tryStreet(const Vec2& place) {
    const std::optional<float> level = impliedGroundLevel(world_.scene(), place);
    if (!level) return;
    const Vec3 feet(place.x, *level, place.y);
    const Panorama panorama(world_, feet + kToEye);
    if (panorama.isBuiltUp()) rate({feet, Panorama::angleOf(panorama.bestDirection()), level}, panorama.appeal());
  }

  void tryFloor(const Spot& spot, std::size_t floorsBelow) {
    if (!isGround(spot, world_.scene().bounds)) return;
    // Without ground, a roof has no floor below it to tell it from a street.
    if (lacksGround_ && !spot.covered && isOnRoof(world_.scene(), spot.feet)) return;
    const Panorama panorama(world_, spot.feet + kToEye);
    if (lacksGround_ && !panorama.isBuiltUp()) return;
    rate({spot.feet, Panorama::angleOf(panorama.bestDirection())},
         panorama.appeal() * preferenceFor(spot, floorsBelow));
  }

  void rate(const Stance& stance, float appeal) {
    appeal *= freedomAt(Footing(world_.scene(), world_.rays(), stance.impliedGround), stance);
    if (appeal <= bestAppeal_) return;
    bestAppeal_ = appeal;
    best_ = stance;
  }

  const World& world_;
  Footing footing_;
  bool lacksGround_;
  std::optional<Stance> best_;
  float bestAppeal_ = 0;
};

}  // namespace

std::optional<Stance> findOpeningSpot(const World& world) {
  constexpr int kTries = 800;
  const Scene& scene = world.scene();
  if (scene.objects.empty() || widthOf(scene.bounds) < kNarrowestPlace) return std::nullopt;
  Scout scout(world);
  Random random(1);
  for (int i = 0; i < kTries; ++i) {
    // Trying near objects keeps wide empty ground from drawing all the samples.
    const Box near = scene.objects[random.below(scene.objects.size())].bounds.grown(8).intersection(scene.bounds);
    scout.visit(Vec2{random.between(near.min.x, near.max.x), random.between(near.min.z, near.max.z)});
  }
  return scout.best();
}

}  // namespace sightline
