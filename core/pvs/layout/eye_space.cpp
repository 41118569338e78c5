#include "core/pvs/layout/eye_space.h"

#include <algorithm>

#include "core/geometry/planar.h"
#include "core/geometry/tolerance.h"
#include "core/walking/footing.h"

namespace sightline {
namespace {

/// A cell that touches a wall sees through it, so cells keep this far away where they can.
constexpr float kWallClearance = 0.15F;

/// A cell follows its walls even if that makes it this much larger, since it then keeps clear of them.
constexpr float kWorthFollowingWalls = 1.3F;

float yawAlong(const DVec2& direction) {
  return static_cast<float>(std::remainder(std::atan2(-direction.y, direction.x), kFullTurn / 4));
}

/// How far the space may reach from its middle. Notes the wall that stops it.
float clearWay(const RayCaster& rays, EyeSpace& space, const Vec3& direction, float wanted) {
  const std::optional<RayHit> hit = rays.firstOpaqueHit({space.middle, direction, wanted + 2 * kWallClearance});
  if (!hit) return wanted;
  if (std::abs(hit->normal.y) < 0.5F) space.wallYaws.push_back(yawAlong({hit->normal.x, hit->normal.z}));
  const float approach = std::max(-glm::dot(hit->normal, direction), 0.1F);
  return std::min(wanted, std::max(hit->distance - kWallClearance / approach, hit->distance / 4));
}

/// The yaw that most of the walls share, if there is one.
std::optional<float> yawOfWalls(std::span<const EyeSpace> spaces) {
  constexpr float kAlike = 0.1F;
  std::vector<float> yaws;
  for (const EyeSpace& space : spaces) yaws.insert(yaws.end(), space.wallYaws.begin(), space.wallYaws.end());
  if (yaws.empty()) return std::nullopt;
  std::ranges::sort(yaws);
  const float median = yaws[yaws.size() / 2];
  const std::size_t alike = std::ranges::count_if(yaws, [&](float yaw) { return std::abs(yaw - median) < kAlike; });
  return 2 * alike > yaws.size() ? std::optional(median) : std::nullopt;
}

/// A box along a cell's axes.
struct Extent {
  DVec3 low{std::numeric_limits<double>::max()};
  DVec3 high{std::numeric_limits<double>::lowest()};

  void add(const DVec3& point) {
    low = glm::min(low, point);
    high = glm::max(high, point);
  }
  double area() const { return (high.x - low.x) * (high.z - low.z); }
};

DVec3 toLocal(const DTransform& frame, const DVec2& point, double y) {
  const DVec3 offset = DVec3(point.x, y, point.y) - frame[3];
  return {glm::dot(offset, frame[0]), offset.y, glm::dot(offset, frame[2])};
}

Extent extentOf(std::span<const EyeSpace> spaces, Posture posture, const DTransform& frame) {
  const bool stands = posture == Posture::Standing;
  Extent extent;
  for (const EyeSpace& space : spaces)
    for (const DVec2& point : space.outline)
      for (const float y : {stands ? space.low : space.lowest, stands ? space.high : space.highest})
        extent.add(toLocal(frame, point, y));
  return extent;
}

/// The smallest rectangle has a side along an edge of the hull.
float yawOfLeastArea(std::span<const EyeSpace> spaces) {
  std::vector<DVec2> points;
  for (const EyeSpace& space : spaces) points.insert(points.end(), space.outline.begin(), space.outline.end());
  const std::vector<DVec2> hull = convexHull(std::move(points));
  const auto areaAt = [&](float yaw) {
    const DTransform frame = ViewCell{.yaw = yaw}.frame();
    Extent extent;
    for (const DVec2& point : hull) extent.add(toLocal(frame, point, 0));
    return extent.area();
  };

  std::pair best(areaAt(0), 0.0F);
  for (std::size_t i = 1; i < hull.size(); ++i) {
    const float yaw = yawAlong(hull[i] - hull[i - 1]);
    best = std::min(best, {areaAt(yaw), yaw});
  }
  return best.second;
}

ViewCell cellOf(const Extent& extent, const ViewCell& axes) {
  return {transformPoint(axes.frame(), (extent.low + extent.high) / 2.0), (extent.high - extent.low) / 2.0, axes.yaw};
}

}  // namespace

float weightOf(const EyeBox& eyes) {
  constexpr float kLeastArea = 0.01F;
  constexpr float kMostArea = 16;
  constexpr float kShareOfBackstage = 0.1F;
  return std::clamp(eyes.box.size().x * eyes.box.size().z, kLeastArea, kMostArea) *
         (eyes.isBackstage ? kShareOfBackstage : 1);
}

EyeSpace fitBetweenWalls(const RayCaster& rays, const EyeBox& eyes) {
  const Vec3 middle = eyes.box.center();
  EyeSpace space{.middle = middle,
                 .low = eyes.box.min.y,
                 .lowest = eyes.box.min.y - eyes.crouch,
                 .highest = eyes.box.max.y + eyes.jump,
                 .weight = weightOf(eyes)};
  if (eyes.duckUnderCeiling) space.highest = middle.y + clearWay(rays, space, {0, 1, 0}, space.highest - middle.y);
  space.high = std::min(eyes.box.max.y, space.highest);
  if (eyes.reach == 0) {
    for (const unsigned corner : {0U, 1U, 4U, 5U})
      space.outline.emplace_back(eyes.box.corner(corner).x, eyes.box.corner(corner).z);
    return space;
  }
  for (const Vec2 step : {Vec2(1, 0), Vec2(1, 1), Vec2(0, 1), Vec2(-1, 1)}) {
    for (const float sign : {1.0F, -1.0F}) {
      const Vec3 direction = glm::normalize(Vec3(step.x, 0, step.y)) * sign;
      const Vec3 point = middle + direction * clearWay(rays, space, direction, eyes.reach * glm::length(step));
      space.outline.emplace_back(point.x, point.z);
    }
  }
  return space;
}

ViewCell cellAround(std::span<const EyeSpace> spaces, Posture posture) {
  const auto cellAt = [&](float yaw) {
    const ViewCell axes{.yaw = yaw};
    return cellOf(extentOf(spaces, posture, axes.frame()), axes);
  };
  ViewCell cell = cellAt(yawOfLeastArea(spaces));
  if (const std::optional<float> yaw = yawOfWalls(spaces))
    if (const ViewCell alongWalls = cellAt(*yaw); alongWalls.volume() <= kWorthFollowingWalls * cell.volume())
      cell = alongWalls;
  cell.halfSize += 4 * tolerance::slack(cell.bounds().magnitude());
  return cell;
}

ViewCell cellAroundWithin(std::span<const EyeSpace> spaces, Posture posture, const ViewCell& parent) {
  // The root is fitted loosely, and each generation keeps a few float steps inside the last, which absorbs rounding.
  const DVec3 limit = DVec3(parent.halfSize) - double{tolerance::slack(parent.bounds().magnitude())} / 4;
  const double margin = 4 * tolerance::slack(parent.bounds().magnitude());
  const Extent tight = extentOf(spaces, posture, parent.frame());
  return cellOf({glm::clamp(tight.low - margin, -limit, limit), glm::clamp(tight.high + margin, -limit, limit)},
                parent);
}

}  // namespace sightline
