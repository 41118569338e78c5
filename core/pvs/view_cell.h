#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "core/geometry/box.h"

namespace sightline {

/// A closed box of eye positions, turned about +Y.
struct ViewCell {
  Vec3 center{0};
  Vec3 halfSize{0};
  float yaw = 0;  ///< radians, right-handed

  /// Takes the cell's own axes, in metres from its centre, to scene coordinates.
  DTransform frame() const {
    const double c = std::cos(double{yaw});
    const double s = std::sin(double{yaw});
    return {DVec3(c, 0, -s), DVec3(0, 1, 0), DVec3(s, 0, c), DVec3(center)};
  }

  /// The image of the cube from -1 to 1.
  Transform cuboid() const {
    const Transform axes(frame());
    return {axes[0] * halfSize.x, axes[1] * halfSize.y, axes[2] * halfSize.z, center};
  }

  Box bounds() const { return Box{Vec3(-1), Vec3(1)}.transformed(cuboid()); }
  float volume() const { return 8 * halfSize.x * halfSize.y * halfSize.z; }

  bool operator==(const ViewCell&) const = default;
};

/// What may be seen from a cell, in increasing order. A number below the scene's object count is an object that stands
/// still; the object count plus r stands for traffic region r.
using VisibleSet = std::vector<std::uint32_t>;

struct BakedSet {
  VisibleSet set;
  /// About the microseconds that finding it takes on one core of a current server. It is counted from edges, pixels and
  /// triangles and never timed, so that a bake within a budget gives the same cells on any machine.
  float cost = 1;
};

}  // namespace sightline
