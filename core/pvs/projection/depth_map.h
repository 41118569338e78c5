#pragma once

#include "core/pvs/projection/projection_plane.h"

namespace sightline {

/// The hierarchical depth map of one projection plane. A pixel of nearness n promises that every ray of its beam, among
/// those of the cell's side, is blocked at a z of 1 / n or less. Rays that pass outside the window are of no interest.
class DepthMap {
 public:
  /// Starts afresh with nothing blocked.
  void clear(const ProjectionPlane& plane);
  /// Starts from what an earlier plane knows. Pixels are the same as there, or smaller by a power of two.
  void reproject(const DepthMap& earlier, const ProjectionPlane& plane);

  const ProjectionPlane& plane() const { return plane_; }
  const PixelGrid& pixels() const { return levels_.front(); }
  /// Pixels may only be raised. Queries see a change at once, and get quicker after `rebuildPyramid`.
  PixelGrid& pixels() { return levels_.front(); }
  void rebuildPyramid();

  /// Whether a ray through `rect` may get as far as `nearness`.
  bool isOpen(const PixelRect& rect, float nearness) const;
  bool isOpen(const PixelRegion& region, const NearnessRamp& ramp) const;
  /// Whether a ray may reach some part of a box in the side's frame.
  bool mayShow(const Box& box) const { return isOpen(plane_.pixelsOf(plane_.viewsOf(box)), nearnessAt(box.min.z)); }

  /// Bounds, on the plane at `distance`, the rays that may get as far as `z`.
  SlopeRect openSlopes(float z, double distance) const;

 private:
  /// Shrinks a rectangle towards its open pixels, using the coarser levels alone.
  PixelRect narrowed(PixelRect rect, float nearness) const;
  /// How far, in slope, a ray within `slopes` can drift between this plane and the one at `distance`.
  DVec2 drift(const SlopeRect& slopes, double distance) const;
  void erodeInto(PixelGrid& out, const PixelRect& rect, double distance) const;

  ProjectionPlane plane_;
  std::vector<PixelGrid> levels_{1};
  int levelCount_ = 1;
  PixelGrid coarse_;  ///< working memory of `reproject`
};

}  // namespace sightline
