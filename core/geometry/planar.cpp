#include "core/geometry/planar.h"

#include <algorithm>

namespace sightline {

// Andrew's monotone chain.
std::vector<DVec2> convexHull(std::vector<DVec2> points) {
  std::ranges::sort(points, {}, [](const DVec2& point) { return std::pair(point.x, point.y); });
  std::vector<DVec2> hull;
  for (int side = 0; side < 2; ++side) {
    const std::size_t start = hull.size();
    for (const DVec2& point : points) {
      while (hull.size() >= start + 2 && signedDoubleArea(hull[hull.size() - 2], hull.back(), point) <= 0)
        hull.pop_back();
      hull.push_back(point);
    }
    std::ranges::reverse(points);
  }
  return hull;
}

}  // namespace sightline
