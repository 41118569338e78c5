#include "ui/session/camera/map_points.h"

#include <numbers>

#include "core/scene/ground/inferred_ground.h"
#include "core/walking/tour.h"
#include "render/overlays/plan_picture.h"
#include "ui/session/camera/navigation.h"

namespace sightline {
namespace {

/// The lowest surface with room to stand on it, which is the ground under a tree or an arch.
std::optional<double> floorAt(const World& world, const DVec2& point) {
  constexpr float kStepThrough = 0.02F;
  constexpr int kMostLayers = 200;
  std::optional<double> floor;
  Ray ray = rayDownAt(world.scene(), point);
  for (int layer = 0; layer < kMostLayers; ++layer) {
    const std::optional<RayHit> hit = world.rays().firstOpaqueHit(ray);
    if (!hit) break;
    if (!floor || hit->distance > kEyeHeight) floor = ray.origin.y - hit->distance;
    ray.origin.y -= hit->distance + kStepThrough;
  }
  if (const auto& inferred = world.scene().inferredGround)
    if (const auto ground = inferred->at(point); ground && (!floor || ray.origin.y - ground->height > kEyeHeight))
      floor = ground->height;
  return floor;
}

DVec2 bearing(int step, int steps) {
  const double angle = 2 * std::numbers::pi * step / steps;
  return {std::cos(angle), std::sin(angle)};
}

/// Whether there are walls all round, and a roof that reaches them.
bool isIndoors(const RayCaster& rays, const Vec3& eye) {
  constexpr int kBearings = 8;
  constexpr float kNearlyThere = 0.9F;
  const auto isCovered = [&](const Vec3& point) { return rays.firstHit({point, {0, 1, 0}}).has_value(); };
  if (!isCovered(eye)) return false;
  for (int i = 0; i < kBearings; ++i) {
    const Vec3 way(bearing(i, kBearings).x, 0, bearing(i, kBearings).y);
    const std::optional<RayHit> wall = rays.firstHit({eye, way});
    if (!wall || !isCovered(eye + way * wall->distance * kNearlyThere)) return false;
  }
  return true;
}

std::optional<DVec3> eyeOnFloorAt(const World& world, const DVec2& point) {
  const std::optional<double> floor = floorAt(world, point);
  return floor ? std::optional(DVec3(point.x, *floor + kEyeHeight, point.y)) : std::nullopt;
}

/// The nearest place to stand outside, a pace away from the wall.
std::optional<DVec3> eyeOutdoorsNear(const World& world, const DVec2& point) {
  constexpr double kPace = 1.5;
  constexpr int kMostPaces = 50;
  constexpr int kBearings = 16;
  const auto outdoorsAt = [&](int paces, int step) {
    const std::optional<DVec3> eye = eyeOnFloorAt(world, point + bearing(step, kBearings) * (kPace * paces));
    return eye && !isIndoors(world.rays(), *eye) ? eye : std::nullopt;
  };
  for (int paces = 1; paces <= kMostPaces; ++paces)
    for (int step = 0; step < kBearings; ++step)
      if (const auto eye = outdoorsAt(paces, step) ? outdoorsAt(paces + 1, step) : std::nullopt) return eye;
  return std::nullopt;
}

}  // namespace

std::optional<ObjectId> objectOnMap(const World& world, double time, const DVec2& point, double slack) {
  for (const Mover& mover : world.scene().traffic.movers()) {
    const Box bounds = world.scene().boundsAt(mover.object, time);
    if (bounds.distanceTo({point.x, bounds.min.y, point.y}) <= slack) return mover.object;
  }
  const std::optional<RayHit> hit = world.rays().firstHit(rayDownAt(world.scene(), point));
  return hit ? std::optional(hit->object) : std::nullopt;
}

std::optional<Camera> cameraMovedTo(const World& world, const ViewerState& state, const DVec2& point) {
  if (!state.walking) return movedTo(state.camera, {point.x, state.camera.eye.y, point.y});
  const std::optional<DVec3> eye = eyeOnFloorAt(world, point);
  if (!eye) return std::nullopt;
  const bool wouldEnter = isIndoors(world.rays(), *eye) && !isIndoors(world.rays(), state.camera.eye);
  return movedTo(state.camera, wouldEnter ? eyeOutdoorsNear(world, point).value_or(*eye) : *eye);
}

}  // namespace sightline
