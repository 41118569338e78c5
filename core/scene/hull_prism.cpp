#include "core/scene/hull_prism.h"

#include <algorithm>
#include <utility>

#include "core/scene/mesh_editing.h"

namespace sightline {
namespace {

/// One side of the convex hull of points that are sorted along a line.
std::vector<DVec2> convexChainOf(const std::vector<DVec2>& points) {
  std::vector<DVec2> chain;
  for (const DVec2& point : points) {
    while (chain.size() >= 2) {
      const DVec2 last = chain.back() - chain[chain.size() - 2];
      const DVec2 next = point - chain.back();
      if (last.x * next.y > last.y * next.x) break;
      chain.pop_back();
    }
    chain.push_back(point);
  }
  return chain;
}

}  // namespace

std::vector<Vec3> hullPrismOf(const Mesh& mesh, const Transform& placement) {
  const int up = std::ranges::max({0, 1, 2}, {}, [&](int axis) { return std::abs(placement[axis].y); });
  const int first = (up + 1) % 3;
  const int second = (up + 2) % 3;
  std::vector<DVec2> plan;
  plan.reserve(mesh.positions.size());
  for (const Vec3& position : mesh.positions) plan.emplace_back(position[first], position[second]);
  std::ranges::sort(plan, {}, [](const DVec2& point) { return std::pair(point.x, point.y); });

  const Box bounds = boundsOf(mesh);
  std::vector<Vec3> corners;
  for (int side = 0; side < 2; ++side, std::ranges::reverse(plan))
    for (const DVec2& point : convexChainOf(plan))
      for (Vec3 corner : {bounds.min, bounds.max}) {
        corner[first] = static_cast<float>(point.x);
        corner[second] = static_cast<float>(point.y);
        corners.push_back(corner);
      }
  return corners;
}

}  // namespace sightline
