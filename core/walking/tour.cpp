#include "core/walking/tour.h"

#include <algorithm>
#include <cmath>

#include "core/scene/world.h"
#include "core/walking/footing.h"
#include "core/walking/opening_spot.h"
#include "core/walking/town_plan.h"

namespace sightline {
namespace {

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

  if (const std::optional<Stance> start = findOpeningSpot(world)) {
    const Footing footing(scene, world.rays(), start->impliedGround);
    for (Walker walker(footing, *start); tour.size() < frames; walker.advance()) tour.push_back(walker.camera());
    return tour;
  }
  // Scattered buildings would be specks from far enough to see them all.
  const Box sight = isTownWithoutGround(scene) ? busiestQuarter(scene) : scene.bounds;
  while (tour.size() < frames) tour.push_back(circling(sight, tour.size()));
  return tour;
}

std::vector<Camera> tourAround(const Box& bounds) {
  std::vector<Camera> tour;
  while (tour.size() < kDefaultTourFrames) tour.push_back(circling(bounds, tour.size()));
  return tour;
}

}  // namespace sightline
