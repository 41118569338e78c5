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
  bool isBackstage = false;  ///< as in `GroundPatch`
  float crouch = 0;          ///< how far below the box an eye may also be, though seldom
  float jump = 0;            ///< and how far above it
};

/// The heights that a cell covers: those of the eye boxes, or a crouch and a jump as well.
enum class Posture : std::uint8_t { Standing, Any };

/// An `EyeBox` that has been fitted between the walls and under the ceiling around it.
struct EyeSpace {
  Vec3 middle{0};
  float low = 0;
  float high = 0;
  float lowest = 0;             ///< in a crouch
  float highest = 0;            ///< in a jump
  float weight = 0;             ///< as `weightOf` gives it
  std::vector<DVec2> outline;   ///< x and z of points whose convex hull is its plan
  std::vector<float> wallYaws;  ///< of the upright surfaces that it stops short of
};

/// How much of a visitor's time is spent there: its area, of which wide empty ground and a backstage count only a
/// little.
float weightOf(const EyeBox& eyes);

EyeSpace fitBetweenWalls(const RayCaster& rays, const EyeBox& eyes);

/// A tight cell that holds all of these. It follows their walls if those agree, and otherwise has the least area.
ViewCell cellAround(std::span<const EyeSpace> spaces, Posture posture);
/// The smallest cell that holds them, has the parent's axes and lies inside it. The parent must hold them too.
ViewCell cellAroundWithin(std::span<const EyeSpace> spaces, Posture posture, const ViewCell& parent);

}  // namespace sightline
