#include "ui/session/camera/navigation.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "core/walking/tour.h"

namespace sightline {
namespace {

constexpr double kDegree = std::numbers::pi / 180;
constexpr double kSteepestPitch = 89 * kDegree;
constexpr DVec3 kUp(0, 1, 0);

constexpr double kStride = 0.1;       ///< the ground and the walls are felt this often
constexpr double kBodyRadius = 0.25;  ///< fits through a door
constexpr double kShoulder = 0.15;    ///< the least room to either side
constexpr double kFootRadius = 0.12;
constexpr double kParallel = 0.002;  ///< the sine of the angle up to which a stride runs along a wall
constexpr double kHighestStep = 0.5;
constexpr double kNarrowestLanding = 1;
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

/// The level normal of a wall that a stride would run into, at the knees, the waist or the head. Feelers to the sides
/// keep the body off a wall that it meets at a grazing angle.
std::optional<DVec3> wallAhead(const DVec3& eye, const DVec3& stride, const Obstacles& obstacles) {
  const DVec3 ahead = glm::normalize(stride);
  for (const double angle : {0, -45, 45, -90, 90}) {
    const DVec3 feeler = ahead * std::cos(angle * kDegree) + glm::cross(ahead, kUp) * std::sin(angle * kDegree);
    const double reach =
        angle == 0 ? glm::length(stride) + kBodyRadius : kShoulder / std::abs(std::sin(angle * kDegree));
    for (const double height : {kHighestStep, double{kEyeHeight} * 0.65, double{kEyeHeight}}) {
      const auto hit = obstacles.firstHit({eye + kUp * (height - kEyeHeight), feeler, static_cast<float>(reach)});
      // The head meets a sloping ceiling as it does a wall.
      if (!hit || hit->normal.y >= kFlattestWall) continue;
      const DVec3 level(hit->normal.x, 0, hit->normal.z);
      if (glm::dot(level, ahead) < -kParallel) return glm::normalize(level);
    }
  }
  return std::nullopt;
}

/// Where the eye is after a stride that no wall stops, if there is ground within a step's height or below, and room.
std::optional<DVec3> landing(const DVec3& eye, const DVec3& stride, const Obstacles& obstacles) {
  const std::optional<double> height = heightAboveStance(eye + stride, obstacles);
  if (!height || *height < -kHighestStep) return std::nullopt;
  // A longer drop is left to gravity, unless it ends on a ledge over the void, which nobody could leave again.
  if (*height > kHighestStep && !heightAboveStance(eye + glm::normalize(stride) * kNarrowestLanding, obstacles))
    return std::nullopt;
  const DVec3 way = stride - kUp * (*height <= kHighestStep ? *height : 0);
  if (obstacles.firstHit({eye, glm::normalize(way), static_cast<float>(glm::length(way) + kShoulder)}))
    return std::nullopt;
  // A higher eye may see a shelf that it passed under before.
  if (way.y > 0 && heightAboveStance(eye + way, obstacles).value_or(0) < -kStride) return std::nullopt;
  return eye + way;
}

DVec3 afterStride(const DVec3& eye, DVec3 stride, const Obstacles& obstacles) {
  if (const auto wall = wallAhead(eye, stride, obstacles)) {
    const DVec3 along = stride - *wall * glm::dot(stride, *wall);
    const bool headOn = glm::length(along) < glm::length(stride) / 10;
    if (headOn || wallAhead(eye, along, obstacles)) return eye;
    stride = along;
  }
  return landing(eye, stride, obstacles).value_or(eye);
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

Camera Walker::walked(const Camera& camera, const DVec2& step, const Obstacles& obstacles) {
  const DVec3 ahead = Heading{headingOf(camera).yaw}.direction();
  const DVec3 way = glm::cross(ahead, kUp) * step.x + ahead * step.y;
  if (glm::length(way) == 0) return camera;
  const bool goesOn = camera.eye.x == eye_.x && camera.eye.z == eye_.z &&
                      std::abs(camera.eye.y - eye_.y) <= kHighestStep &&
                      glm::distance(glm::normalize(way), direction_) < kParallel;
  if (!goesOn) {
    direction_ = glm::normalize(way);
    done_ = 0;
    beginStride(camera.eye, obstacles);
  }
  double height = camera.eye.y;  // in the air, this is left to gravity
  done_ += glm::length(way) / kStride;
  while (done_ >= 1) {
    done_ -= 1;
    if (endsOnGround_) height = to_.y;
    beginStride({to_.x, height, to_.z}, obstacles);
  }
  eye_ = from_ + (to_ - from_) * done_;
  if (!endsOnGround_) eye_.y = height;
  return movedTo(camera, eye_);
}

void Walker::beginStride(const DVec3& eye, const Obstacles& obstacles) {
  from_ = eye;
  to_ = afterStride(eye, direction_ * kStride, obstacles);
  endsOnGround_ = std::abs(heightAboveStance(to_, obstacles).value_or(kStride)) < kStride / 10;
}

std::optional<double> heightAboveStance(const DVec3& eye, const Obstacles& obstacles) {
  // The median of a few rays neither drops into a crack nor stands on a twig.
  constexpr std::array kFoot{DVec3(0), DVec3(1, 0, 0), DVec3(-1, 0, 0), DVec3(0, 0, 1), DVec3(0, 0, -1)};
  std::array<double, kFoot.size()> depths{};
  std::ranges::transform(kFoot, depths.begin(), [&](const DVec3& offset) {
    return obstacles.depthBelow(eye + offset * kFootRadius).value_or(std::numeric_limits<float>::infinity());
  });
  std::ranges::sort(depths);
  const double depth = depths[depths.size() / 2];
  return std::isfinite(depth) ? std::optional(depth - kEyeHeight) : std::nullopt;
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

Camera overview(const Box& box, const Camera& from) {
  constexpr DVec2 kShareOfPicture(0.7, 0.85);  // the side panels cover some of the width
  const Camera camera = facing({.aspect = from.aspect}, {headingOf(from).yaw, -35 * kDegree});
  const auto [right, up, ahead] = camera.axes();
  const DVec2 slopes = DVec2(camera.aspect, 1) * kShareOfPicture * camera.tanHalfFov();
  double distance = 0;
  for (unsigned corner = 0; corner < 8; ++corner) {
    const DVec3 arm = box.corner(corner) - box.center();
    const DVec2 depths = glm::abs(DVec2(glm::dot(arm, right), glm::dot(arm, up))) / slopes;
    distance = std::max(distance, std::max(depths.x, depths.y) - glm::dot(arm, ahead));
  }
  return movedTo(camera, DVec3(box.center()) - ahead * distance);
}

}  // namespace sightline
