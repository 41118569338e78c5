#include "core/zone/sector.h"

#include <cmath>
#include <span>

#include "core/geometry/tolerance.h"

namespace sightline::zone {
namespace {

/// Beyond this bearing or elevation, one sector would stretch the rounding errors too much.
constexpr double kWidestSector = 6;
/// Sectors reach this far past the frustum, so that an occluder's rim at the picture's edge is tested like any other.
constexpr double kSectorPadding = 2e-3;

/// For a convex outline that reaches behind the eye, and does not surround it on the plan.
Sector::Stretch stretchOfLoop(const Sector& sector, std::span<const DVec3> corners) {
  Sector::Stretch whole{.left = kBoundless, .right = -kBoundless};
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Sector::Stretch part = sector.stretchOf(corners[i], corners[(i + 1) % corners.size()]);
    if (part.left > part.right) continue;
    whole = {std::min(whole.left, part.left), std::max(whole.right, part.right), std::min(whole.nearest, part.nearest)};
  }
  return whole;
}

bool surroundsEye(std::span<const DVec3> corners) {
  bool toTheLeft = false;
  bool toTheRight = false;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const DVec3& next = corners[(i + 1) % corners.size()];
    const double turn = corners[i].x * next.z - corners[i].z * next.x;
    toTheLeft = toTheLeft || turn < 0;
    toTheRight = toTheRight || turn > 0;
  }
  return !toTheLeft || !toTheRight;
}

/// The span of all that stands over a convex outline, between two heights and no farther than `farthest`.
Span spanOfPrism(const Sector& sector, std::span<const DVec3> corners, double bottom, double top, double farthest) {
  const Sector::Stretch stretch =
      surroundsEye(corners) ? Sector::Stretch{-sector.halfWidth, sector.halfWidth, 0} : stretchOfLoop(sector, corners);
  const double nearness = 1 / std::max(stretch.nearest, 1 / kBoundless);
  return sector.clipped({.left = stretch.left,
                         .right = stretch.right,
                         .low = {bottom < 0 ? bottom * nearness : bottom / farthest},
                         .high = {top > 0 ? top * nearness : top / farthest},
                         .nearness = {nearness}});
}

std::vector<Sector> sectorsAllRound(Sector sector, const std::array<DVec3, 4>& cornerRays) {
  sector.halfWidth = 1 + kSectorPadding;
  if (std::ranges::all_of(cornerRays, [](const DVec3& ray) { return ray.y < 0; })) sector.high = kSectorPadding;
  if (std::ranges::all_of(cornerRays, [](const DVec3& ray) { return ray.y > 0; })) sector.low = -kSectorPadding;
  std::vector<Sector> sectors;
  for (const DVec2 ahead : {DVec2(0, 1), DVec2(1, 0), DVec2(0, -1), DVec2(-1, 0)})
    sectors.emplace_back(sector).ahead = ahead;
  return sectors;
}

}  // namespace

Sector::Stretch Sector::stretchOf(const DVec3& from, const DVec3& to) const {
  const bool runsRight = from.z * to.x > from.x * to.z;
  const DVec3& start = runsRight ? from : to;
  const DVec3& end = runsRight ? to : from;
  // How far each end is inside the left and the right side.
  const DVec2 startInside(halfWidth * start.z + start.x, halfWidth * start.z - start.x);
  const DVec2 endInside(halfWidth * end.z + end.x, halfWidth * end.z - end.x);
  if ((startInside.x < 0 && endInside.x < 0) || (startInside.y < 0 && endInside.y < 0)) return {};
  if (startInside.y < 0 && endInside.x < 0) return {};  // it goes round behind the eye

  const auto depthAtSide = [&](int side) {
    return start.z + (end.z - start.z) * startInside[side] / (startInside[side] - endInside[side]);
  };
  const double nearest =
      std::min(startInside.x < 0 ? depthAtSide(0) : start.z, endInside.y < 0 ? depthAtSide(1) : end.z);
  if (nearest <= 0) return {-halfWidth, halfWidth, 0};
  return {startInside.x < 0 ? -halfWidth : start.x / start.z, endInside.y < 0 ? halfWidth : end.x / end.z, nearest};
}

std::array<double, 2> Sector::depthsOf(const Box& box) const {
  const double lowX = (box.min.x - eye.x) * ahead.x;
  const double highX = (box.max.x - eye.x) * ahead.x;
  const double lowZ = (box.min.z - eye.z) * ahead.y;
  const double highZ = (box.max.z - eye.z) * ahead.y;
  return {std::min(lowX, highX) + std::min(lowZ, highZ), std::max(lowX, highX) + std::max(lowZ, highZ)};
}

Span Sector::spanOf(const Box& box) const {
  const auto [nearest, farthest] = depthsOf(box);
  if (nearest <= 2 * slack && farthest >= -2 * slack && box.grown(slack).contains(Vec3(eye))) return whole();
  if (farthest <= 0) return kNoSpan;
  const DVec3 low3 = DVec3(box.min) - eye;
  const DVec3 high3 = DVec3(box.max) - eye;
  const std::array corners{turned(low3), turned({high3.x, 0, low3.z}), turned(high3), turned({low3.x, 0, high3.z})};
  if (nearest <= 0) return spanOfPrism(*this, corners, low3.y, high3.y, farthest);

  Span span{.left = kBoundless, .right = -kBoundless, .nearness = {1 / nearest}};
  for (const DVec3& corner : corners) {
    span.left = std::min(span.left, corner.x / corner.z);
    span.right = std::max(span.right, corner.x / corner.z);
  }
  span.low = {low3.y / (low3.y < 0 ? nearest : farthest)};
  span.high = {high3.y / (high3.y > 0 ? nearest : farthest)};
  return clipped(span);
}

Span Sector::spanOf(const std::array<DVec3, 3>& localTriangle) const {
  const auto& [a, b, c] = localTriangle;
  const DVec3 least = glm::min(a, glm::min(b, c));
  const DVec3 most = glm::max(a, glm::max(b, c));
  if (largestComponent(glm::max(least, -most)) <= slack) return whole();
  if (most.z <= 0) return kNoSpan;
  if (least.z <= 0) return spanOfPrism(*this, localTriangle, least.y, most.y, most.z);

  const auto projected = [](const DVec3& point) { return DVec2(point) * (1 / point.z); };
  const DVec2 lowest = glm::min(projected(a), glm::min(projected(b), projected(c)));
  const DVec2 highest = glm::max(projected(a), glm::max(projected(b), projected(c)));
  return clipped({lowest.x, highest.x, {lowest.y}, {highest.y}, {1 / least.z}});
}

Span Sector::spanOfPillar(const DVec2& center, double radius) const {
  const DVec3 local = toLocal({center.x, 0, center.y});
  Span span = whole();
  if (local.z <= radius) {
    const double outside = std::abs(local.x) - halfWidth * local.z;
    const bool misses = outside > 0 && outside * outside > radius * radius * (1 + halfWidth * halfWidth);
    return misses || local.z < -radius ? kNoSpan : span;
  }
  const double base = local.z * local.z - radius * radius;
  const double spread = radius * std::sqrt(local.x * local.x + base);
  span.left = (local.x * local.z - spread) / base;
  span.right = (local.x * local.z + spread) / base;
  span.nearness = {1 / (local.z - radius)};
  return clipped(span);
}

std::vector<Sector> sectorsOf(const Camera& camera) {
  const auto [right, up, ahead] = camera.axes();
  const DVec3 upward = up * camera.tanHalfFov();
  const DVec3 sideways = right * (camera.tanHalfFov() * camera.aspect);
  const std::array cornerRays{ahead - upward - sideways, ahead - upward + sideways, ahead + upward - sideways,
                              ahead + upward + sideways};

  const Sector atEye{.eye = camera.eye, .slack = tolerance::slack(largestComponent(glm::abs(Vec3(camera.eye))))};
  Sector sector{.eye = atEye.eye, .slack = atEye.slack, .halfWidth = 0, .low = kBoundless, .high = -kBoundless};
  sector.ahead = glm::normalize(DVec2(right.z, -right.x));
  for (const DVec3& ray : cornerRays) {
    const DVec3 local = sector.turned(ray);
    if (std::max(std::abs(local.x), std::abs(local.y)) >= kWidestSector * local.z)
      return sectorsAllRound(atEye, cornerRays);
    sector.halfWidth = std::max(sector.halfWidth, std::abs(local.x) / local.z + kSectorPadding);
    sector.low = std::min(sector.low, local.y / local.z - kSectorPadding);
    sector.high = std::max(sector.high, local.y / local.z + kSectorPadding);
  }
  return {sector};
}

}  // namespace sightline::zone
