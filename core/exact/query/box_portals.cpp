#include "core/exact/query/box_portals.h"

#include <algorithm>
#include <limits>

namespace sightline::exact {
namespace {

using BoxCorners = std::array<DVec3, 8>;

struct Range {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void add(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
};

BoxCorners cornersOfBox(const TurnedBox& box) {
  BoxCorners corners;
  for (unsigned index = 0; index < 8; ++index) corners[index] = box.corner(index);
  return corners;
}

Range rangeAlong(const DVec3& axis, const BoxCorners& corners) {
  Range range;
  for (const DVec3& corner : corners) range.add(glm::dot(axis, corner));
  return range;
}

Portal faceOfBox(const TurnedBox& box, int axis, double side) {
  const DVec3 normal = box.axis(axis) * side;
  const DVec3 center = box.center + normal * box.halfSize[axis];
  const DVec3 u = box.axis((axis + 1) % 3) * box.halfSize[(axis + 1) % 3];
  const DVec3 v = box.axis((axis + 2) % 3) * box.halfSize[(axis + 2) % 3];
  return {ConvexPolygon(std::array{center - u - v, center + u - v, center + u + v, center - u + v}),
          HalfSpace::through(center, normal)};
}

/// The rectangle round the section of the two boxes' hull by a plane between them.
Portal sectionOf(const BoxCorners& near, const BoxCorners& far, const HalfSpace& plane, const DVec3& across) {
  const DVec3 up = glm::cross(plane.normal, across);
  Range width;
  Range height;
  for (const DVec3& a : near)
    for (const DVec3& b : far) {
      const DVec3 point = glm::mix(a, b, plane.depthOf(a) / (plane.depthOf(a) - plane.depthOf(b)));
      width.add(glm::dot(point, across));
      height.add(glm::dot(point, up));
    }
  const auto at = [&](double x, double y) { return plane.normal * plane.offset + across * x + up * y; };
  return {ConvexPolygon(std::array{at(width.low, height.low), at(width.high, height.low), at(width.high, height.high),
                                   at(width.low, height.high)}),
          plane};
}

/// The shares of the way from `a` to `b` within which the line is in the box.
Range stayOf(const TurnedBox& box, const DVec3& a, const DVec3& b) {
  const DVec3 start = box.offsetOf(a);
  const DVec3 along = box.offsetOf(b) - start;
  Range stay{-std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
  for (int axis = 0; axis < 3; ++axis) {
    if (along[axis] == 0 && std::abs(start[axis]) > box.halfSize[axis]) return {};
    if (along[axis] == 0) continue;
    const double middle = -start[axis] / along[axis];
    const double half = box.halfSize[axis] / std::abs(along[axis]);
    stay = {std::max(stay.low, middle - half), std::min(stay.high, middle + half)};
  }
  return stay;
}

}  // namespace

std::optional<DVec3> pointInBoth(const TurnedBox& a, const TurnedBox& b) {
  const double low = std::max(a.center.y - a.halfSize.y, b.center.y - b.halfSize.y);
  const double high = std::min(a.center.y + a.halfSize.y, b.center.y + b.halfSize.y);
  if (low > high) return std::nullopt;
  ConvexPolygon plan = faceOfBox(a, 1, 1).polygon;
  for (const int axis : {0, 2})
    for (const double side : {-1.0, 1.0})
      plan = plan.clipped(HalfSpace::through(b.center, b.axis(axis) * side), -b.halfSize[axis]);
  if (plan.empty()) return std::nullopt;
  return DVec3(plan.center().x, (low + high) / 2, plan.center().z);
}

std::vector<Portal> facesTowards(const TurnedBox& box, const TurnedBox& other) {
  const BoxCorners corners = cornersOfBox(other);
  std::vector<Portal> faces;
  for (int axis = 0; axis < 3; ++axis)
    for (const double side : {-1.0, 1.0})
      if (const Portal face = faceOfBox(box, axis, side);
          rangeAlong(face.front.normal, corners).high > face.front.offset)
        faces.push_back(face);
  std::ranges::stable_sort(faces, {}, [&](const Portal& face) { return -face.front.depthOf(other.center); });
  return faces;
}

std::optional<std::array<Portal, 2>> portalsBetween(const TurnedBox& from, const TurnedBox& to) {
  // Upright rectangles fit upright boxes best.
  const DVec3 apart = to.center - from.center;
  const DVec3 level(apart.x, 0, apart.z);
  const bool sideBySide = glm::length(level) > std::abs(apart.y);
  const DVec3 ahead = sideBySide ? glm::normalize(level) : DVec3(0, apart.y < 0 ? -1 : 1, 0);
  const DVec3 across = sideBySide ? glm::cross(ahead, DVec3(0, 1, 0)) : to.axis(0);

  const BoxCorners starts = cornersOfBox(from);
  const BoxCorners ends = cornersOfBox(to);
  const Range start = rangeAlong(ahead, starts);
  const Range end = rangeAlong(ahead, ends);
  if (4 * (end.low - start.high) <= end.high - start.low) return std::nullopt;
  return std::array{sectionOf(starts, ends, {ahead, start.high}, across),
                    sectionOf(ends, starts, {-ahead, -end.low}, across)};
}

std::optional<std::array<DVec3, 2>> partBetween(const TurnedBox& from, const TurnedBox& to, const DVec3& a,
                                                const DVec3& b) {
  const Range first = stayOf(from, a, b);
  const Range second = stayOf(to, a, b);
  if (first.low > first.high || second.low > second.high || first.high >= second.low) return std::nullopt;
  return std::array{glm::mix(a, b, first.high), glm::mix(a, b, second.low)};
}

}  // namespace sightline::exact
