#include "core/walking/tour.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/scene/world.h"
#include "core/walking/busiest_quarter.h"
#include "core/walking/opening_camera.h"
#include "core/walking/opening_spot.h"

namespace sightline {
namespace {

/// Keeps the lines of a path file short.
DVec3 toMillimetres(const DVec3& point) { return glm::round(point * 1000.0) / 1000.0; }

/// Walks towards open ground where it has not been, turning gently, and slows down rather than touching anything.
/// One who starts indoors would rather stay there, and keeps off the furniture.
class Walker {
 public:
  Walker(const Footing& footing, const Stance& start)
      : footing_(footing),
        feet_(start.feet),
        eyeLevel_(start.feet.y + kEyeHeight),
        angle_(start.angle),
        goal_(angle_),
        indoors_(footing.isCovered(start.feet)) {}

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
    visited_.insert(squareOf(feet_));
    eyeLevel_ = glm::mix(eyeLevel_, feet_.y + kEyeHeight, 0.2F);
  }

 private:
  static constexpr int kFramesPerLook = 15;
  static constexpr float kTopSpeed = 0.08F;      ///< metres a frame
  static constexpr float kFastestTurn = 0.025F;  ///< radians a frame
  static constexpr float kBrakingDistance = 4;
  static constexpr float kArmsLength = 0.45F;

  static std::pair<int, int> squareOf(const Vec3& point) {
    const glm::ivec3 square(glm::floor(point / 2.0F));
    return {square.x, square.z};
  }

  /// How far the body can walk straight on.
  float freeWay(float angle, float limit) const {
    constexpr float kStride = 0.5F;
    constexpr float kToShoulder = 0.5F;      ///< radians to either side, as seen from a stride behind
    constexpr float kSteepestStairs = 0.4F;  ///< in a stride
    float walked = 0;
    for (std::optional<Vec3> at = feet_; at && walked < limit; walked += kStride) {
      for (const float side : {-kToShoulder, kToShoulder})
        if (footing_.room(*at + kToEye, heading(angle + side), kStride) < kStride) return walked;
      const Vec3 target = *at + heading(angle) * kStride;
      at = footing_.walk(*at, target.x, target.z);
      if (!at || (indoors_ && at->y - target.y > kSteepestStairs)) return walked;
    }
    return walked;
  }

  /// How far one sees. A view of nothing at all counts as short, which keeps the walk from leaving a town.
  float outlook(float angle) const {
    constexpr float kHorizon = 500;
    const float distance = footing_.room(feet_ + kToEye, heading(angle), kHorizon);
    return distance < kHorizon ? std::min(distance, 40.0F) : 1;
  }

  float reluctanceTo(const Vec3& place) const {
    return (visited_.contains(squareOf(place)) ? 1.0F : 0) + (indoors_ && !footing_.isCovered(place) ? 4.0F : 0);
  }

  void chooseGoal() {
    constexpr int kChoicesEachSide = 12;
    float bestScore = std::numeric_limits<float>::lowest();
    const float previous = goal_;
    for (int i = -kChoicesEachSide; i <= kChoicesEachSide; ++i) {
      const float turn = static_cast<float>(i * std::abs(i)) / (kChoicesEachSide * kChoicesEachSide) * kFullTurn / 2;
      const float angle = angle_ + turn;
      const float view = std::min(outlook(angle - 0.08F), outlook(angle + 0.08F));
      const float way = freeWay(angle, 8);
      const Vec3 end = feet_ + heading(angle) * way;
      const float score = std::log(way + 0.1F) + 0.6F * std::log(view + 0.1F) - 0.5F * std::abs(turn) -
                          0.3F * std::abs(angle - previous) - reluctanceTo(end);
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
  bool indoors_;
  float turnRate_ = 0;
  float speed_ = 0;
  int frame_ = 0;
  bool blocked_ = false;
  std::set<std::pair<int, int>> visited_;  ///< squares of the plan
};

std::vector<Camera> walkFrom(const Stance& start, const Footing& footing, std::size_t frames) {
  std::vector<Camera> walk;
  for (Walker walker(footing, start); walk.size() < frames; walker.advance()) walk.push_back(walker.camera());
  return walk;
}

/// Gives the start of a walk the height, the tilt and the lens of a camera above its first step, and fades them out.
std::vector<Camera> easedFrom(const Camera& opening, std::vector<Camera> walk) {
  constexpr std::size_t kEasingFrames = 120;
  if (walk.empty()) return walk;
  const DVec3 lift = opening.eye - walk.front().eye;
  const double pitch = std::asin(std::clamp(opening.axes().ahead.y, -1.0, 1.0));
  walk.front() = opening;
  for (std::size_t frame = 1; frame < std::min(walk.size(), kEasingFrames); ++frame) {
    const double share = 1 - glm::smoothstep(0.0, 1.0, static_cast<double>(frame) / kEasingFrames);
    Camera& camera = walk[frame];
    const DVec3 ahead = camera.axes().ahead * std::cos(pitch * share) + DVec3(0, std::sin(pitch * share), 0);
    camera.eye = toMillimetres(camera.eye + lift * share);
    camera.target = toMillimetres(camera.eye + ahead * 10.0);
    camera.fovDegrees = std::lerp(camera.fovDegrees, opening.fovDegrees, share);
  }
  return walk;
}

/// Goes once round the camera's target in a tour's time.
Camera orbiting(Camera camera, std::size_t frame) {
  const double angle = double{kFullTurn} * static_cast<double>(frame % kDefaultTourFrames) / kDefaultTourFrames;
  const DVec3 arm = camera.eye - camera.target;
  camera.eye += DVec3(arm.x, 0, arm.z) * (std::cos(angle) - 1) + DVec3(-arm.z, 0, arm.x) * std::sin(angle);
  return camera;
}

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
  if (const std::optional<Camera> opening = openingCameraOf(world)) {
    if (const std::optional<Stance> start = stanceBehind(*opening, scene, footing))
      return easedFrom(*opening, walkFrom(*start, footing, frames));
    while (tour.size() < frames) tour.push_back(orbiting(*opening, tour.size()));
    return tour;
  }
  if (const std::optional<Stance> start = findOpeningSpot(world, footing)) return walkFrom(*start, footing, frames);
  // Scattered buildings would be specks from far enough to see them all.
  const Box sight = scene.inferredGround ? busiestQuarter(scene) : scene.bounds;
  while (tour.size() < frames) tour.push_back(circling(sight, tour.size()));
  return tour;
}

std::vector<Camera> tourAround(const Box& bounds) {
  std::vector<Camera> tour;
  while (tour.size() < kDefaultTourFrames) tour.push_back(circling(bounds, tour.size()));
  return tour;
}

}  // namespace sightline
