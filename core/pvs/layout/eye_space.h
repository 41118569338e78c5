#pragma once

#include <span>
#include <vector>

#include "core/pvs/view_cell.h"
#include "core/scene/ray_caster.h"

namespace sightline {

/// A small box of eye positions that cells must cover.
struct EyeBox {
  Box box;
  /// Above 0 where a wall may be near: the box then reaches this far sideways from its middle instead, but stops short
  /// of any wall.
  float reach = 0;
  bool duckUnderCeiling = true;
};

/// An `EyeBox` that has been fitted between the walls and under the ceiling around it.
struct EyeSpace {
  Vec3 middle{0};
  float low = 0;
  float high = 0;
  std::vector<DVec2> outline;  ///< x and z of points whose convex hull is its plan
};

EyeSpace fitBetweenWalls(const RayCaster& rays, const EyeBox& eyes);

/// The cell of least area, turned as it may be, that holds all of these.
ViewCell cellAround(std::span<const EyeSpace> spaces);
/// The smallest cell that holds them, has the parent's axes and lies inside it. The parent must hold them too.
ViewCell cellAroundWithin(std::span<const EyeSpace> spaces, const ViewCell& parent);

}  // namespace sightline
