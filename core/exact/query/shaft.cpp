#include "core/exact/query/shaft.h"

#include <algorithm>

namespace sightline::exact {

Shaft::Shaft(const ConvexPolygon& from, const ConvexPolygon& to) {
  sides_.reserve(from.corners().size() + to.corners().size());
  addSidesOn(from, to);
  addSidesOn(to, from);
}

/// Folds a plane about each edge until it rests on the other polygon.
void Shaft::addSidesOn(const ConvexPolygon& base, const ConvexPolygon& other) {
  const DVec3 center = base.center();
  for (std::size_t edge = 0; edge < base.corners().size(); ++edge) {
    const DVec3& start = base.corners()[edge];
    DVec3 inwards(0);
    for (const DVec3& corner : other.corners()) {
      if (glm::dot(inwards, corner - start) > 0) continue;
      inwards = glm::cross(base.after(edge) - start, corner - start);
      if (glm::dot(inwards, center - start) < 0) inwards = -inwards;
    }
    if (glm::dot(inwards, inwards) == 0) continue;
    // The normal of a tiny edge may be off, so the side is set by the corners and not by the edge.
    HalfSpace side = HalfSpace::through(start, glm::normalize(inwards));
    for (const ConvexPolygon* polygon : {&base, &other})
      for (const DVec3& corner : polygon->corners()) side.offset = std::min(side.offset, glm::dot(side.normal, corner));
    sides_.push_back(side);
  }
}

bool Shaft::mayMeet(const DVec3& a, const DVec3& b, double margin) const {
  double enters = 0;
  double leaves = 1;
  for (const HalfSpace& side : sides_) {
    const double atStart = side.depthOf(a) + margin;
    const double atEnd = side.depthOf(b) + margin;
    if (atStart < 0 && atEnd < 0) return false;
    if (atStart < 0) enters = std::max(enters, atStart / (atStart - atEnd));
    if (atEnd < 0) leaves = std::min(leaves, atStart / (atStart - atEnd));
  }
  return enters <= leaves;
}

}  // namespace sightline::exact
