#pragma once

#include <array>
#include <cmath>
#include <cstdint>

#include "core/geometry/vector.h"

/// The exact signs on which every step of the shield test rests.
namespace sightline::shield {

using Segment = std::array<DVec3, 2>;
using Corners = std::array<DVec3, 3>;

/// `sideOf`, without rounding and without the short cut.
int exactSideOf(const DVec3& a, const DVec3& b, const DVec3& c, const DVec3& point);

/// 1 if the point is on the side of the plane from which a, b and c run anticlockwise, -1 on the other, and 0 in it.
inline int sideOf(const DVec3& a, const DVec3& b, const DVec3& c, const DVec3& point) {
  const DVec3 u = b - a;
  const DVec3 v = c - a;
  const DVec3 w = point - a;
  const DVec3 added(u.y * v.z, u.z * v.x, u.x * v.y);
  const DVec3 taken(u.z * v.y, u.x * v.z, u.y * v.x);
  const double volume = glm::dot(added - taken, w);
  // Each of the six terms is rounded at most eight times. This allows for sixteen.
  const double error = 0x1p-49 * glm::dot(glm::abs(added) + glm::abs(taken), glm::abs(w));
  if (std::abs(volume) <= error) return exactSideOf(a, b, c, point);
  return volume > 0 ? 1 : -1;
}

enum class Stab : std::uint8_t {
  Misses,
  Pierces,  ///< the inside of the segment crosses the inside of the triangle
  Grazes,   ///< they touch in some other way, or lie in one plane
};

Stab stab(const Segment& segment, const Corners& triangle);

/// Where a segment that pierces the triangle does so, up to rounding.
DVec3 piercingPoint(const Segment& segment, const Corners& triangle);

inline Segment edgeOf(const Corners& triangle, std::uint32_t edge) {
  return {triangle[edge], triangle[(edge + 1) % 3]};
}

}  // namespace sightline::shield
