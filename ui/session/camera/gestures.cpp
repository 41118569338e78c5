#include "ui/session/camera/gestures.h"

#include <algorithm>
#include <cmath>

#include "ui/session/camera/navigation.h"
#include "ui/session/camera/speed.h"

namespace sightline {
namespace {

constexpr double kDistanceLeftByNotch = 0.8;

double diagonalOf(const Scene& scene) { return glm::length(DVec3(scene.bounds.size())); }

Camera orbited(const Camera& camera, const DVec3& pivot, const DVec2& angles) {
  const Camera after = turned(camera, angles.x, angles.y);
  const Camera::Axes from = camera.axes();
  const Camera::Axes to = after.axes();
  const DVec3 arm = camera.eye - pivot;
  return movedTo(after, pivot + to.right * glm::dot(arm, from.right) + to.up * glm::dot(arm, from.up) +
                            to.ahead * glm::dot(arm, from.ahead));
}

Camera panned(const Camera& camera, const DVec3& pivot, const DVec2& shift) {
  const auto [right, up, ahead] = camera.axes();
  const double halfHeight = glm::dot(pivot - camera.eye, ahead) * camera.tanHalfFov();
  return movedTo(camera, camera.eye - (right * (shift.x * camera.aspect) + up * shift.y) * halfHeight);
}

Camera zoomed(const Camera& camera, const DVec3& pivot, double notches, const Scene& scene) {
  const double distance = glm::distance(camera.eye, pivot);
  if (distance == 0) return camera;
  const double nearest = std::min(distance, naturalSpeed(scene) / 20);
  const double farthest = std::max(distance, 20 * diagonalOf(scene));
  const double wanted = std::clamp(distance * std::pow(kDistanceLeftByNotch, notches), nearest, farthest);
  return movedTo(camera, pivot + (camera.eye - pivot) * (wanted / distance));
}

std::optional<DVec3> surfaceAt(const World& world, const Camera& camera, const DVec2& place) {
  const DVec3 direction = camera.rayThrough(place.x, place.y);
  const std::optional<RayHit> hit = world.rays().firstHit({camera.eye, direction});
  return hit ? std::optional(camera.eye + direction * double{hit->distance}) : std::nullopt;
}

DVec3 pivotInTheSky(const World& world, const Camera& camera, DVec2 place) {
  constexpr double kStepDown = 0.05;
  const Scene& scene = world.scene();
  const DVec3 middle = scene.bounds.center();
  const DVec3 ahead = camera.axes().ahead;
  if (glm::dot(middle - camera.eye, ahead) > diagonalOf(scene) / 2) return middle;
  for (place.y = std::min(place.y, 1.0); place.y >= -1; place.y -= kStepDown)
    if (const std::optional<DVec3> surface = surfaceAt(world, camera, place)) return *surface;
  return camera.eye + ahead * std::max(heightOver(world, camera.eye), 4 * naturalSpeed(scene));
}

}  // namespace

Camera afterGesture(const Camera& camera, const Gesture& gesture, const Scene& scene) {
  Camera after = panned(camera, gesture.pivot, gesture.pan);
  if (gesture.orbit != DVec2(0)) after = orbited(after, gesture.pivot, gesture.orbit);
  return gesture.zoom != 0 ? zoomed(after, gesture.pivot, gesture.zoom, scene) : after;
}

DVec3 pointUnder(const World& world, const Camera& camera, const DVec2& place) {
  if (const std::optional<DVec3> surface = surfaceAt(world, camera, place)) return *surface;
  const double distance = glm::distance(camera.eye, pivotInTheSky(world, camera, place));
  return camera.eye + camera.rayThrough(place.x, place.y) * distance;
}

DVec3 orbitPivot(const World& world, const ViewerState& state, const DVec2& place) {
  if (state.selected) return world.scene().boundsAt(*state.selected, state.time).center();
  const std::optional<DVec3> surface = surfaceAt(world, state.camera, place);
  return surface ? *surface : pivotInTheSky(world, state.camera, place);
}

}  // namespace sightline
