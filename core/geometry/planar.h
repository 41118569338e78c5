#pragma once

#include <vector>

#include "core/geometry/vector.h"

/// Points in a plane, in plain double precision.
namespace sightline {

/// Twice the triangle's area: positive where a, b and c turn left.
inline double signedDoubleArea(const DVec2& a, const DVec2& b, const DVec2& c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// The corners of the hull, anticlockwise. The first and the last point along x are each there twice.
std::vector<DVec2> convexHull(std::vector<DVec2> points);

}  // namespace sightline
