#include "core/scene/tour.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/scene/footing.h"
#include "core/scene/world.h"
#include "core/support/random.h"

namespace sightline {
namespace {

constexpr Vec3 kToEye{0, kEyeHeight, 0};

struct Stance {
  Vec3 feet{0};
  float angle = 0;
  float appeal = 0;
};

/// What an eye sees all round at its own height.
class Panorama {
 public:
  static constexpr int kDirections = 48;

  Panorama(const RayCaster& rays, const Vec3& eye) {
    for (int i = 0; i < kDirections; ++i) {
      const std::optional<RayHit> hit = rays.firstHit({eye, heading(angleOf(i)), kHorizon});
      distances_[i] = hit ? hit->distance : kHorizon;
      if (hit) seen_.push_back(hit->object);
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

  /// High where many different things surround the eye, none is close, and one view is long. The inside of a hollow
  /// building shows only its own walls, and so scores low.
  float appeal() const {
    const float variety = std::min(static_cast<float>(seen_.size()), 24.0F);
    const float clearance = std::min(std::ranges::min(distances_), 4.0F);
    return std::pow(enclosure_, 4.0F) * variety * clearance * std::min(depthAlong(bestDirection()), 100.0F);
  }

 private:
  static constexpr float kHorizon = 200;

  float depthAlong(int i) const {
    const float beside = std::min(distances_[(i + 1) % kDirections], distances_[(i + kDirections - 1) % kDirections]);
    return std::min(distances_[i], 2 * beside) * (distances_[i] < kHorizon ? 1.0F : 0.3F);
  }

  std::array<float, kDirections> distances_{};
  std::vector<ObjectId> seen_;
  float enclosure_ = 0;  ///< the share of directions that meet something
};

/// A street is better than a room, and a room than a roof, which is under the sky but has a floor below it.
float preferenceFor(const Spot& spot, bool lowest) {
  if (spot.covered) return 0.25F;
  return lowest ? 1 : 0.02F;
}

/// Tries spots near objects, so that wide empty ground draws no samples.
std::optional<Stance> findStart(const World& world, const Footing& footing) {
  constexpr int kTries = 1000;
  constexpr std::size_t kMostFloors = 4;
  const Scene& scene = world.scene();
  Random random(1);
  std::optional<Stance> best;
  for (int i = 0; i < kTries; ++i) {
    const Box near = scene.objects[random.below(scene.objects.size())].bounds.grown(8).intersection(scene.bounds);
    const Vec2 place{random.between(near.min.x, near.max.x), random.between(near.min.z, near.max.z)};
    const std::vector<Spot> spots = footing.spotsAt(place.x, place.y);
    for (std::size_t floor = 0; floor < std::min(spots.size(), kMostFloors); ++floor) {
      const Panorama panorama(world.rays(), spots[floor].feet + kToEye);
      const float appeal = panorama.appeal() * preferenceFor(spots[floor], floor == 0);
      if (appeal > (best ? best->appeal : 0))
        best = Stance{spots[floor].feet, Panorama::angleOf(panorama.bestDirection()), appeal};
    }
  }
  return best;
}

/// Keeps the lines of a path file short.
DVec3 toMillimetres(const DVec3& point) { return glm::round(point * 1000.0) / 1000.0; }

/// Walks towards open ground, turning gently, and slows down rather than touching anything.
class Walker {
 public:
  Walker(const Footing& footing, const Stance& start)
      : footing_(footing),
        feet_(start.feet),
        eyeLevel_(start.feet.y + kEyeHeight),
        angle_(start.angle),
        goal_(angle_) {}

  Camera camera() const {
    const DVec3 eye(feet_.x, eyeLevel_, feet_.z);
    return {.eye = toMillimetres(eye), .target = toMillimetres(eye + DVec3(heading(angle_)) * 10.0)};
  }

  void advance() {
    if (blocked_)
      goal_ = angle_ + std::copysign(1.0F, turnRate_);  // keeps turning one way, so that no corner can hold it
    else if (frame_++ % kFramesPerLook == 0)
      chooseGoal();
    turnRate_ = glm::mix(turnRate_, std::clamp((goal_ - angle_) * 0.05F, -kFastestTurn, kFastestTurn), 0.15F);
    angle_ += turnRate_;

    const float pace = std::clamp((freeWay(angle_, kBrakingDistance) - kArmsLength) / kBrakingDistance, 0.0F, 1.0F);
    speed_ = glm::mix(speed_, kTopSpeed * pace, 0.15F);
    const Vec3 next = feet_ + heading(angle_) * speed_;
    const std::optional<Vec3> landing = footing_.walk(feet_, next.x, next.z);
    blocked_ = !landing || pace == 0;
    feet_ = landing.value_or(feet_);
    eyeLevel_ = glm::mix(eyeLevel_, feet_.y + kEyeHeight, 0.2F);
  }

 private:
  static constexpr int kFramesPerLook = 15;
  static constexpr float kTopSpeed = 0.08F;      ///< metres a frame
  static constexpr float kFastestTurn = 0.025F;  ///< radians a frame
  static constexpr float kBrakingDistance = 4;
  static constexpr float kArmsLength = 0.45F;

  /// How far the body can walk straight on.
  float freeWay(float angle, float limit) const {
    constexpr float kStride = 0.5F;
    constexpr float kToShoulder = 0.5F;  ///< radians to either side, as seen from a stride behind
    float walked = 0;
    for (std::optional<Vec3> at = feet_; at && walked < limit; walked += kStride) {
      for (const float side : {-kToShoulder, kToShoulder})
        if (footing_.room(*at + kToEye, heading(angle + side), kStride) < kStride) return walked;
      const Vec3 target = *at + heading(angle) * kStride;
      at = footing_.walk(*at, target.x, target.z);
      if (!at) return walked;
    }
    return walked;
  }

  /// How far one sees. A view of nothing at all counts as short, which keeps the walk from leaving a town.
  float outlook(float angle) const {
    constexpr float kHorizon = 500;
    const float distance = footing_.room(feet_ + kToEye, heading(angle), kHorizon);
    return distance < kHorizon ? std::min(distance, 40.0F) : 1;
  }

  void chooseGoal() {
    constexpr int kChoicesEachSide = 12;
    float bestScore = std::numeric_limits<float>::lowest();
    const float previous = goal_;
    for (int i = -kChoicesEachSide; i <= kChoicesEachSide; ++i) {
      const float turn = static_cast<float>(i * std::abs(i)) / (kChoicesEachSide * kChoicesEachSide) * kFullTurn / 2;
      const float angle = angle_ + turn;
      const float view = std::min(outlook(angle - 0.08F), outlook(angle + 0.08F));
      const float score = std::log(freeWay(angle, 8) + 0.1F) + 0.6F * std::log(view + 0.1F) - 0.5F * std::abs(turn) -
                          0.3F * std::abs(angle - previous);
      if (score <= bestScore) continue;
      bestScore = score;
      goal_ = angle;
    }
  }

  const Footing& footing_;
  Vec3 feet_;
  float eyeLevel_;
  float angle_;
  float goal_;
  float turnRate_ = 0;
  float speed_ = 0;
  int frame_ = 0;
  bool blocked_ = false;
};

Camera replayed(const std::vector<Camera>& tour, std::size_t frame) {
  const std::size_t period = std::max<std::size_t>(2 * (tour.size() - 1), 1);
  const std::size_t phase = frame % period;
  return tour[std::min(phase, period - phase)];
}

Camera circling(const Box& bounds, std::size_t frame) {
  const DVec3 center(bounds.empty() ? Vec3(0) : bounds.center());
  const double size = bounds.empty() ? 0 : glm::length(DVec3(bounds.size()));
  const float angle = kFullTurn * (0.125F + static_cast<float>(frame % kDefaultTourFrames) / kDefaultTourFrames);
  return {.eye = center + DVec3(heading(angle) + Vec3(0, 0.45F, 0)) * (size > 0 ? size : 1), .target = center};
}

}  // namespace

std::vector<Camera> tourOf(const World& world, std::size_t frames) {
  const Scene& scene = world.scene();
  std::vector<Camera> tour;
  if (!scene.notes.tour.empty()) {
    while (tour.size() < frames) tour.push_back(replayed(scene.notes.tour, tour.size()));
    return tour;
  }

  const Footing footing(scene, world.rays());
  if (const std::optional<Stance> start = scene.objects.empty() ? std::nullopt : findStart(world, footing)) {
    for (Walker walker(footing, *start); tour.size() < frames; walker.advance()) tour.push_back(walker.camera());
    return tour;
  }
  while (tour.size() < frames) tour.push_back(circling(scene.bounds, tour.size()));
  return tour;
}

}  // namespace sightline
