#pragma once

#include "core/pvs/projection/cell_side.h"
#include "core/pvs/projection/depth_map.h"
#include "core/pvs/projection/umbra_test.h"
#include "core/scene/scene.h"

namespace sightline {

/// Tests the parts of occludees within a range against the maps of one plane, and what those leave open against the
/// umbras of single surfaces. Boxes and points are in the side's frame.
class OccludeeTester {
 public:
  /// `convexOnly`, if any, is a map of the same plane that holds nothing but convex panels, each drawn alone. Once
  /// `umbras` has taken `mostUmbraSteps`, the maps decide alone.
  OccludeeTester(const CellSide& side, const DepthRange& range, const DepthMap& map, const DepthMap* convexOnly,
                 UmbraTest& umbras, std::size_t mostUmbraSteps)
      : side_(side),
        range_(range),
        map_(map),
        convexOnly_(convexOnly),
        umbras_(umbras),
        mostUmbraSteps_(mostUmbraSteps) {}

  /// By the maps alone.
  bool mayShow(const Box& box) const;
  /// Whether a ray may reach one of the object's own triangles.
  bool mayShow(const Scene& scene, ObjectId object);

  /// The triangles that it has looked at.
  std::size_t steps() const { return steps_; }

 private:
  using Corners = std::array<Vec3, 3>;

  bool hiddenByImprovedProjection(const Box& box) const;
  bool isOpenOnMaps(const Corners& triangle) const;
  bool isOpenOnMaps(const Vec3& point) const { return isOpenOnMaps(Corners{point, point, point}); }
  bool mayShow(const Corners& triangle, int halvings);
  std::size_t umbraStepsOfObject() const;
  bool isWholeInUmbra();
  UmbraTest::Verdict testUmbras(std::span<const Vec3> corners);

  const CellSide& side_;
  DepthRange range_;
  const DepthMap& map_;
  const DepthMap* convexOnly_;
  UmbraTest& umbras_;
  std::size_t mostUmbraSteps_;
  std::size_t steps_ = 0;

  // Of the object in hand:
  ObjectId object_{};
  std::vector<Vec3> vertices_;
  float slack_ = 0;
  int partsLeftOpen_ = 0;  ///< by the maps
  std::size_t umbraStepLimit_ = 0;
};

}  // namespace sightline
