#include "core/scene/hull_prism.h"

#include <algorithm>
#include <utility>

#include "core/geometry/planar.h"
#include "core/scene/mesh_editing.h"

namespace sightline {

std::vector<Vec3> hullPrismOf(const Mesh& mesh, const Transform& placement) {
  const int up = std::ranges::max({0, 1, 2}, {}, [&](int axis) { return std::abs(placement[axis].y); });
  const int first = (up + 1) % 3;
  const int second = (up + 2) % 3;
  std::vector<DVec2> plan;
  plan.reserve(mesh.positions.size());
  for (const Vec3& position : mesh.positions) plan.emplace_back(position[first], position[second]);

  const Box bounds = boundsOf(mesh);
  std::vector<Vec3> corners;
  for (const DVec2& point : convexHull(std::move(plan)))
    for (Vec3 corner : {bounds.min, bounds.max}) {
      corner[first] = static_cast<float>(point.x);
      corner[second] = static_cast<float>(point.y);
      corners.push_back(corner);
    }
  return corners;
}

}  // namespace sightline
