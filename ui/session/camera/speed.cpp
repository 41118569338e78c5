#include "ui/session/camera/speed.h"

#include <algorithm>
#include <cmath>

#include "core/scene/ground/inferred_ground.h"
#include "core/scene/ray_caster.h"

namespace sightline {
namespace {

constexpr double kFlyingOverWalking = 3;
constexpr double kGentlestDescent = 0.2;  ///< of the speed in low, level flight

}  // namespace

double naturalSpeed(const Scene& scene) {
  return scene.bounds.empty() ? 1 : std::clamp(double{glm::length(scene.bounds.size())} / 12, 0.01, 5.0);
}

double travelSpeed(const ViewerState& state) {
  return state.speed * (state.walking ? 1 : kFlyingOverWalking * std::max(state.altitude, 1.0));
}

double flyingSpeed(const ViewerState& state, const DVec3& direction) {
  const double descent = std::clamp(state.altitude, kGentlestDescent, 1.0);
  return travelSpeed(state) * std::lerp(1.0, descent, std::max(-direction.y, 0.0));
}

double speedAfterWheel(double speed, double notches) {
  return std::clamp(speed * std::pow(1.25, notches), 0.01, 300.0);
}

double heightOver(const World& world, const DVec3& eye) {
  if (const std::optional<RayHit> ground = world.rays().firstHit({eye, {0, -1, 0}})) return ground->distance;
  if (const auto& inferred = world.scene().inferredGround)
    if (const auto ground = inferred->at(DVec2(eye.x, eye.z)); ground && ground->height <= eye.y)
      return eye.y - ground->height;
  const Box& bounds = world.scene().bounds;
  return std::max(double{bounds.distanceTo(eye)}, eye.y - bounds.min.y);
}

double altitudeAt(const World& world, const DVec3& eye) {
  const Scene& scene = world.scene();
  // Without a limit, flying away would grow the distance exponentially until it overflowed.
  const double highest = 10 * double{glm::length(scene.bounds.size())};
  return std::min(heightOver(world, eye), highest) / (kFlyingOverWalking * naturalSpeed(scene));
}

}  // namespace sightline
