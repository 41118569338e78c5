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
  std::vector<DVec2> outline;   ///< x and z of points whose convex hull is its plan
  std::vector<float> wallYaws;  ///< of the upright surfaces that it stops short of
};

EyeSpace fitBetweenWalls(const RayCaster& rays, const EyeBox& eyes);

/// A tight cell that holds all of these. It follows their walls if those agree, and otherwise has the least area.
ViewCell cellAround(std::span<const EyeSpace> spaces);
/// The smallest cell that holds them, has the parent's axes and lies inside it. The parent must hold them too.
ViewCell cellAroundWithin(std::span<const EyeSpace> spaces, const ViewCell& parent);

}  // namespace sightline
