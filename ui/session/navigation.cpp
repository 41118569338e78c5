#include "ui/session/navigation.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/scene/tour.h"

namespace sightline {
namespace {

constexpr double kDegree = std::numbers::pi / 180;
constexpr double kSteepestPitch = 89 * kDegree;
constexpr DVec3 kUp(0, 1, 0);

constexpr double kStride = 0.1;       ///< the ground and the walls are felt this often
constexpr double kBodyRadius = 0.25;  ///< fits through a door
constexpr double kHighestStep = 0.5;
constexpr double kFlattestWall = 0.7;  ///< the largest upward part of a wall's normal; anything flatter is a slope

struct Heading {
  double yaw = 0;  ///< clockwise from -Z
  double pitch = 0;

  DVec3 direction() const {
    return {std::sin(yaw) * std::cos(pitch), std::sin(pitch), -std::cos(yaw) * std::cos(pitch)};
  }
};

Heading headingOf(const DVec3& direction) {
  const double level = std::hypot(direction.x, direction.z);
  return {level > 0 ? std::atan2(direction.x, -direction.z) : 0, std::atan2(direction.y, level)};
}

Heading headingOf(const Camera& camera) { return headingOf(camera.target - camera.eye); }

Camera facing(Camera camera, Heading heading) {
  heading.pitch = std::clamp(heading.pitch, -kSteepestPitch, kSteepestPitch);
  camera.target = camera.eye + heading.direction();
  return camera;
}

/// The level normal of a wall that a stride would run into, at the knees, the waist or the head.
std::optional<DVec3> wallAhead(const DVec3& eye, const DVec3& stride, const RayCaster& rays) {
  const double length = glm::length(stride);
  for (const double height : {kHighestStep, double{kEyeHeight} * 0.65, double{kEyeHeight}}) {
    const DVec3 origin = eye + kUp * (height - kEyeHeight);
    const auto hit = rays.firstHit({origin, stride / length, static_cast<float>(length + kBodyRadius)});
    if (hit && std::abs(hit->normal.y) < kFlattestWall) return glm::normalize(DVec3(hit->normal.x, 0, hit->normal.z));
  }
  return std::nullopt;
}

DVec3 afterStride(const DVec3& eye, DVec3 stride, const RayCaster& rays) {
  if (const auto wall = wallAhead(eye, stride, rays)) {
    const DVec3 along = stride - *wall * glm::dot(stride, *wall);
    const bool headOn = glm::length(along) < glm::length(stride) / 10;
    if (headOn || wallAhead(eye, along, rays)) return eye;
    stride = along;
  }
  const std::optional<double> height = heightAboveStance(eye + stride, rays);
  if (!height) return eye;
  // A longer drop is left to gravity.
  return eye + stride - kUp * (*height <= kHighestStep ? *height : 0);
}

}  // namespace

Camera turned(const Camera& camera, double yaw, double pitch) {
  const Heading heading = headingOf(camera);
  return facing(camera, {heading.yaw + yaw, heading.pitch + pitch});
}

Camera movedTo(const Camera& camera, const DVec3& eye) {
  Camera moved = camera;
  moved.eye = eye;
  moved.target += eye - camera.eye;
  return moved;
}

Camera flown(const Camera& camera, const DVec3& step) {
  const Camera::Axes axes = camera.axes();
  return movedTo(camera, camera.eye + axes.right * step.x + kUp * step.y + axes.ahead * step.z);
}

Camera walked(const Camera& camera, const DVec2& step, const RayCaster& rays) {
  const DVec3 ahead = Heading{headingOf(camera).yaw}.direction();
  const DVec3 way = glm::cross(ahead, kUp) * step.x + ahead * step.y;
  const double strides = std::ceil(glm::length(way) / kStride);
  DVec3 eye = camera.eye;
  for (int i = 0; i < strides; ++i) eye = afterStride(eye, way / strides, rays);
  return movedTo(camera, eye);
}

std::optional<double> heightAboveStance(const DVec3& eye, const RayCaster& rays) {
  const auto ground = rays.firstHit({eye, -kUp});
  return ground ? std::optional<double>(ground->distance - kEyeHeight) : std::nullopt;
}

Camera blended(const Camera& from, const Camera& to, double share) {
  const Heading first = headingOf(from);
  const Heading last = headingOf(to);
  Camera between = from;
  between.eye = glm::mix(from.eye, to.eye, share);
  between.fovDegrees = std::lerp(from.fovDegrees, to.fovDegrees, share);
  const double turn = std::remainder(last.yaw - first.yaw, 360 * kDegree);
  return facing(between, {first.yaw + turn * share, std::lerp(first.pitch, last.pitch, share)});
}

Camera framing(const Box& box, const Camera& from, const RayCaster& rays) {
  const DVec3 center = box.center();
  const double radius = std::max(double{glm::length(box.size())} / 2, kBodyRadius);
  const double distance = 1.3 * radius / std::sin(from.fovDegrees * kDegree / 2);
  Heading heading = headingOf(center - from.eye);
  Camera camera = from;
  for (const double dip : {15, 35, 55, 75}) {
    heading.pitch = -dip * kDegree;
    camera.eye = center - heading.direction() * distance;
    if (!rays.firstOpaqueHit({camera.eye, heading.direction(), static_cast<float>(distance - radius)})) break;
  }
  return facing(camera, heading);
}

}  // namespace sightline
