#pragma once

#include "core/exact/query/convex_polygon.h"
#include "core/exact/query/polytope.h"

/// Sets of directed lines as polytopes in Plücker space. Only their points on the Plücker quadric are real lines.
namespace sightline::exact {

using LinePolytope = Polytope<5>;
/// A direction, then a moment about the origin.
using Pluecker = LinePolytope::Point;

inline Pluecker plueckerOf(const DVec3& direction, const DVec3& moment) {
  return {direction.x, direction.y, direction.z, moment.x, moment.y, moment.z};
}
inline DVec3 directionOf(const Pluecker& line) { return {line[0], line[1], line[2]}; }
inline DVec3 momentOf(const Pluecker& line) { return {line[3], line[4], line[5]}; }

/// With a direction of unit length. The points differ.
inline Pluecker lineThrough(const DVec3& from, const DVec3& to) {
  const DVec3 direction = glm::normalize(to - from);
  return plueckerOf(direction, glm::cross(from, direction));
}

/// The hyperplane of the lines that meet this one. Its sign tells which way round the others pass.
inline Pluecker hyperplaneOf(const Pluecker& line) { return plueckerOf(momentOf(line), directionOf(line)); }
inline double sideOf(const Pluecker& a, const Pluecker& b) { return LinePolytope::valueAt(hyperplaneOf(a), b); }

/// Where a real line crosses a plane that it is not parallel to.
inline DVec3 crossingOf(const Pluecker& line, const HalfSpace& plane) {
  const DVec3 direction = directionOf(line);
  return (glm::cross(plane.normal, momentOf(line)) + direction * plane.offset) / glm::dot(plane.normal, direction);
}

/// A polytope whose real lines are those from one portal to the other. Each lies strictly in front of the other.
LinePolytope stabbingPolytope(const Portal& from, const Portal& to);

/// Whether three of these lines, all directed alike, wind round each other. The lines that meet all three may then form
/// a ring inside one face of a polytope, which the two functions below cannot see from its edges.
bool mayHoldRing(std::span<const Pluecker> lines, double tolerance);

/// A real line well inside the polytope, with a direction of unit length. Nothing if it does not reach beyond the
/// tolerance on both sides of the quadric: its real lines then have no volume.
std::optional<Pluecker> representativeLine(const LinePolytope& polytope, double tolerance);

/// True only if any two of its real lines are joined by a path of real lines through its interior.
bool hasConnectedLines(const LinePolytope& polytope, double tolerance);

}  // namespace sightline::exact
