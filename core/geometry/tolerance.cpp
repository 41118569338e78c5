#include "core/geometry/tolerance.h"

namespace sightline::tolerance {

float weldAlong(const DVec3& from, const DVec3& to) {
  const auto weldAt = [](const DVec3& point) { return weld(static_cast<float>(largestComponent(glm::abs(point)))); };
  float least = std::min(weldAt(from), weldAt(to));
  if (least == weldWithin({glm::min(from, to), glm::max(from, to)})) return least;

  // Between the ends, the largest coordinate is least where another takes over from it.
  for (int axis = 0; axis < 3; ++axis) {
    for (const double sign : {-1.0, 1.0}) {
      const double atStart = from[axis] + sign * from[(axis + 1) % 3];
      const double atEnd = to[axis] + sign * to[(axis + 1) % 3];
      if (atStart * atEnd < 0) least = std::min(least, weldAt(glm::mix(from, to, atStart / (atStart - atEnd))));
    }
  }
  return least;
}

}  // namespace sightline::tolerance
