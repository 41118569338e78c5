#pragma once

#include "core/pvs/projection/pixel_grid.h"
#include "core/pvs/projection/projection_plane.h"

namespace sightline {

/// The depth map of one projection plane. A pixel of nearness n promises that every ray of its beam, among those of the
/// cell's side, is blocked at a z of 1 / n or less. Rays that pass outside the window are of no interest.
///
/// Questions move outwards. A pixel that is blocked before the z that they have reached is *closed*: it counts as
/// `kNearest` from then on, and is mostly not even stored.
class DepthMap {
 public:
  /// Starts afresh with nothing blocked.
  void clear(const ProjectionPlane& plane);
  /// Starts with nothing blocked in the pixels that another map stores. It knows nothing about the rest.
  void clearLike(const DepthMap& other);
  /// Starts with every pixel closed whose rays an earlier plane blocks before `z`, and the rest open. Pixels are the
  /// same as there, or smaller by a power of two.
  void reproject(const DepthMap& earlier, float z, const ProjectionPlane& plane);
  /// Closes what is blocked before `z`. No later question may be about anything nearer.
  void closeBefore(float z);

  const ProjectionPlane& plane() const { return plane_; }
  const PixelGrid& pixels() const { return pixels_; }
  /// Pixels may only be raised.
  PixelGrid& pixels() { return pixels_; }
  float nearnessOf(int x, int y) const { return pixels_.stores(x, y) ? *pixels_.at(x, y) : kNearest; }
  bool storesAll(const PixelRect& rect) const;
  /// Bounds the stored pixels of a rectangle.
  PixelRect storedPart(const PixelRect& rect) const;

  /// Whether a ray through `rect` may get as far as `nearness`.
  bool isOpen(const PixelRect& rect, float nearness) const;
  bool isOpen(const PixelRegion& region, const NearnessRamp& ramp) const;
  /// Whether a ray may reach some part of a box in the side's frame.
  bool mayShow(const Box& box) const { return isOpen(plane_.pixelsViewing(box), nearnessAt(box.min.z)); }

  /// Bounds, on the plane at `distance`, the rays that are not closed.
  SlopeRect openSlopes(double distance) const;
  double storedPixels() const;

 private:
  void openReached();
  /// How far, in slope, a ray within `slopes` can drift between this plane and the one at `distance`.
  DVec2 drift(const SlopeRect& slopes, double distance) const;

  ProjectionPlane plane_;
  PixelGrid pixels_;
  PixelMask reached_;  ///< working memory of `reproject`
  std::vector<BandBits> open_;
};

}  // namespace sightline
