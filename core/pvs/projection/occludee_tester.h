#pragma once

#include "core/pvs/projection/cell_side.h"
#include "core/pvs/projection/depth_map.h"
#include "core/scene/scene.h"

namespace sightline {

/// Tests occludees against the maps of one plane. Boxes are in the side's frame.
class OccludeeTester {
 public:
  /// `convexOnly`, if any, is a map of the same plane that holds nothing but convex panels, each drawn alone.
  OccludeeTester(const CellSide& side, const DepthMap& map, const DepthMap* convexOnly)
      : side_(side), map_(map), convexOnly_(convexOnly) {}

  bool mayShow(const Box& box) const;
  /// Whether a ray may reach one of the object's own triangles within the range.
  bool mayShow(const Scene& scene, ObjectId object, const DepthRange& range);

 private:
  bool hiddenByImprovedProjection(const Box& box) const;
  bool mayShow(const std::array<Vec3, 3>& triangle, const DepthRange& range, float slack) const;

  const CellSide& side_;
  const DepthMap& map_;
  const DepthMap* convexOnly_;
  std::vector<Vec3> vertices_;
};

}  // namespace sightline
