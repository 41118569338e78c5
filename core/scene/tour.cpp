#include "core/scene/tour.h"

#include <algorithm>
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

/// Judges a spot as the place to start: surrounded by many different things, clear of all of them, with a long view.
/// The inside of a hollow building shows only its own walls, and so has little appeal.
Stance judge(const RayCaster& rays, const Spot& spot) {
  constexpr int kDirections = 48;
  constexpr float kHorizon = 150;
  std::vector<ObjectId> seen;
  std::array<float, kDirections> views{};
  for (int i = 0; i < kDirections; ++i) {
    const auto hit =
        rays.firstHit({spot.feet + kToEye, heading(kFullTurn * static_cast<float>(i) / kDirections), kHorizon});
    views[i] = hit ? hit->distance : kHorizon;
    if (hit) seen.push_back(hit->object);
  }
  const float enclosure = static_cast<float>(seen.size()) / kDirections;
  std::ranges::sort(seen);
  const auto variety = static_cast<float>(std::ranges::unique(seen).begin() - seen.begin());

  int ahead = 0;
  const auto depth = [&](int i) {
    return std::min({views[i], 2 * views[(i + 1) % kDirections], 2 * views[(i + kDirections - 1) % kDirections]}) *
           (views[i] < kHorizon ? 1.0F : 0.4F);
  };
  for (int i = 1; i < kDirections; ++i)
    if (depth(i) > depth(ahead)) ahead = i;

  const float clearance = std::min(std::ranges::min(views), 3.0F);
  const float appeal = std::pow(enclosure, 4.0F) * std::min(variety, 20.0F) * clearance * std::min(depth(ahead), 80.0F);
  return {spot.feet, kFullTurn * static_cast<float>(ahead) / kDirections, spot.covered ? appeal / 4 : appeal};
}

/// Tries spots near objects, so that wide empty ground draws no samples.
std::optional<Stance> findStart(const World& world, const Footing& footing) {
  constexpr int kTries = 600;
  const Scene& scene = world.scene();
  Random random(1);
  std::optional<Stance> best;
  for (int i = 0; i < kTries; ++i) {
    const Box& object = scene.objects[random.below(scene.objects.size())].bounds;
    const Box near = object.grown(8).intersection(scene.bounds);
    const Vec2 place{random.between(near.min.x, near.max.x), random.between(near.min.z, near.max.z)};
    for (const Spot& spot : footing.spotsAt(place.x, place.y)) {
      const Stance stance = judge(world.rays(), spot);
      if (stance.appeal > (best ? best->appeal : 0)) best = stance;
      if (!spot.covered) break;
    }
  }
  return best;
}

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
    return {.eye = eye, .target = eye + DVec3(heading(angle_)) * 10.0};
  }

  void advance() {
    if (frame_++ % kFramesPerLook == 0) chooseGoal();
    turnRate_ = glm::mix(turnRate_, std::clamp((goal_ - angle_) * 0.05F, -kFastestTurn, kFastestTurn), 0.15F);
    angle_ += turnRate_;

    const float pace = std::clamp((freeWay(angle_, kBrakingDistance) - kArmsLength) / kBrakingDistance, 0.0F, 1.0F);
    speed_ = glm::mix(speed_, kTopSpeed * pace, 0.15F);
    const Vec3 next = feet_ + heading(angle_) * speed_;
    feet_ = footing_.walk(feet_, next.x, next.z).value_or(feet_);
    eyeLevel_ = glm::mix(eyeLevel_, feet_.y + kEyeHeight, 0.2F);
  }

 private:
  static constexpr int kFramesPerLook = 15;
  static constexpr float kTopSpeed = 0.08F;      ///< metres a frame
  static constexpr float kFastestTurn = 0.025F;  ///< radians a frame
  static constexpr float kBrakingDistance = 4;
  static constexpr float kArmsLength = 0.7F;

  /// How far the body can walk straight on.
  float freeWay(float angle, float limit) const {
    const Vec3 ahead = heading(angle);
    const Vec3 shoulder = Vec3(-ahead.z, 0, ahead.x) * 0.3F;
    const Vec3 eye = feet_ + kToEye;
    float walked = 0;
    for (Vec3 at = feet_; walked < limit; walked += 0.5F) {
      const Vec3 target = at + ahead * 0.5F;
      const std::optional<Vec3> next = footing_.walk(at, target.x, target.z);
      if (!next) break;
      const Vec3 head = eye + (at - feet_);
      if (footing_.room(head + shoulder, ahead, 0.5F) < 0.5F || footing_.room(head - shoulder, ahead, 0.5F) < 0.5F)
        break;
      at = *next;
    }
    return walked;
  }

  void chooseGoal() {
    constexpr int kChoicesEachSide = 12;
    float bestScore = std::numeric_limits<float>::lowest();
    const float previous = goal_;
    for (int i = -kChoicesEachSide; i <= kChoicesEachSide; ++i) {
      const float turn = static_cast<float>(i * std::abs(i)) / (kChoicesEachSide * kChoicesEachSide) * kFullTurn / 2;
      const float angle = angle_ + turn;
      const float view = std::min(footing_.room(feet_ + kToEye, heading(angle - 0.08F), 40),
                                  footing_.room(feet_ + kToEye, heading(angle + 0.08F), 40));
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
