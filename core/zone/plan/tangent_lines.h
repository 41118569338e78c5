#pragma once

#include <cassert>
#include <optional>

#include "core/zone/plan/lattice.h"

/// Lines that touch or enter rectangles. A left tangent passes on the rectangle's left.
namespace sightline::zone {

struct PlanLine {
  LatticePoint point;
  Direction direction;

  PlanLine reversed() const { return {point, -direction}; }
};

inline PlanLine tangentAlong(const LatticeBox& box, Hand hand, const Direction& direction) {
  const bool left = hand == Hand::Left;
  return {{(direction.y > 0) == left ? box.min.x : box.max.x, (direction.x > 0) == left ? box.max.y : box.min.y},
          direction};
}

/// The eye lies outside the box.
inline PlanLine tangentFrom(const LatticePoint& eye, const LatticeBox& box, Hand hand) {
  const bool left = hand == Hand::Left;
  LatticePoint corner = box.nearestTo(eye);
  const Direction towards = corner - eye;
  if (towards.y != 0) corner.x = (towards.y > 0) == left ? box.min.x : box.max.x;
  if (towards.x != 0) corner.y = (towards.x > 0) == left ? box.max.y : box.min.y;
  return {corner, corner - eye};
}

/// The line that touches two disjoint boxes on the given sides. It runs from the near box's corner to the far one's.
inline PlanLine bitangentOf(const LatticeBox& near, Hand nearHand, const LatticeBox& far, Hand farHand) {
  for (const Direction quadrant : {Direction(1, 1), Direction(-1, 1), Direction(-1, -1), Direction(1, -1)}) {
    const LatticePoint from = tangentAlong(near, nearHand, quadrant).point;
    const Direction along = tangentAlong(far, farHand, quadrant).point - from;
    if (along.x * quadrant.x >= 0 && along.y * quadrant.y >= 0) return {from, along};
  }
  assert(false && "boxes that overlap have no bitangent");
  return {};
}

/// Where a line first meets a box.
struct Entry {
  unsigned edge = 0;
  Fraction along;

  DVec2 pointOn(const LatticeBox& box) const {
    return glm::mix(DVec2(box.corner(edge)), DVec2(box.corner(edge + 1)), along.value());
  }
};

inline std::optional<Entry> entryOf(const PlanLine& line, const LatticeBox& box) {
  const Direction& way = line.direction;
  const bool upwards = way.y > 0 || (way.y == 0 && way.x > 0);
  const unsigned nearest = upwards ? static_cast<unsigned>(way.x <= 0) : 2 + static_cast<unsigned>(way.x >= 0);
  const auto leftOfLine = [&](unsigned corner) { return crossOf(way, box.corner(corner) - line.point); };
  const std::int64_t middle = leftOfLine(nearest);
  if (middle > 0) {
    const std::int64_t end = leftOfLine(nearest + 1);
    if (end > 0) return std::nullopt;
    return Entry{nearest, {middle, middle - end}};
  }
  const std::int64_t start = leftOfLine(nearest + 3);
  if (start < 0) return std::nullopt;
  return Entry{(nearest + 3) & 3U, {start, start - middle}};
}

inline bool touches(const LatticePoint& from, const LatticePoint& to, const LatticeBox& box) {
  const bool apart =
      glm::any(glm::lessThan(glm::max(from, to), box.min)) || glm::any(glm::greaterThan(glm::min(from, to), box.max));
  return !apart && entryOf({from, to - from}, box);
}

/// Whether `a` lies to the left of `b` for one who looks at the box. The two lines come from one convex place outside
/// it and draw together, so entries on opposite edges cannot have changed places.
inline bool entersLeftOf(const Entry& a, const Entry& b) {
  const unsigned edgesAhead = (b.edge - a.edge) & 3U;
  if (edgesAhead == 0) return a.along < b.along;
  return edgesAhead == 1 && (a.along.above < a.along.below || b.along.above > 0);
}

}  // namespace sightline::zone
