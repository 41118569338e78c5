#pragma once

#include "core/geometry/box.h"
#include "core/geometry/slab.h"
#include "core/pvs/projection/pixels.h"

namespace sightline {

/// A rectangle on a projection plane, in slopes: (x / z, y / z) as seen from the cell's centre. It starts empty.
struct SlopeRect {
  DVec2 min{std::numeric_limits<double>::infinity()};
  DVec2 max{-std::numeric_limits<double>::infinity()};

  bool empty() const { return !glm::all(glm::lessThanEqual(min, max)); }
  bool contains(const SlopeRect& other) const {
    return min.x <= other.min.x && min.y <= other.min.y && max.x >= other.max.x && max.y >= other.max.y;
  }
  SlopeRect intersection(const SlopeRect& other) const { return {glm::max(min, other.min), glm::min(max, other.max)}; }
  void add(const SlopeRect& other) {
    min = glm::min(min, other.min);
    max = glm::max(max, other.max);
  }
};

/// A plane z = distance in the frame of a `CellSide`, with a window of square pixels on it. A pixel's *beam* is all the
/// rays that start in the cell and pass through that pixel. The functions here say which beams can touch a thing, which
/// is the thing's extended projection, and how near it is along them.
class ProjectionPlane {
 public:
  ProjectionPlane() = default;
  /// `distance` is at least twice the largest of `halfSize`. The window starts empty.
  ProjectionPlane(const Vec3& halfSize, double distance)
      : halfSize_(halfSize), distance_(distance), nearness_(1 / distance) {}

  /// Covers `slopes` with pixels of the given width in slope, on a grid through slope 0.
  void setWindow(const SlopeRect& slopes, double pixelSlope);
  /// The same plane with every beam wider by `metres` all round.
  ProjectionPlane widened(float metres) const;

  const DVec3& halfSize() const { return halfSize_; }
  double distance() const { return distance_; }
  double pixelSlope() const { return pixelSlope_; }
  /// Pixels around each pixel that count as its own, to cover the rasteriser's rounding.
  double margin() const { return margin_; }
  PixelRect window() const { return {0, 0, width_, height_}; }
  /// The window's first column and row, counted from slope 0.
  glm::ivec2 origin() const { return origin_; }
  SlopeRect slopesOf(const PixelRect& pixels) const;
  /// The window's pixels that a rectangle touches.
  PixelRect pixelsOf(const SlopeRect& slopes) const;

  /// All that the side's rays cross.
  SlopeRect fieldOfView() const;
  /// The union of the views of a box from all of the cell.
  SlopeRect viewsOf(const Box& box) const;
  /// The same for the convex hull of some points.
  SlopeRect viewsOf(std::span<const Vec3> points) const;
  /// `pixelsOf` those views.
  PixelRect pixelsViewing(const Box& box) const;
  PixelRect pixelsViewing(std::span<const Vec3> points) const;
  /// Roughly bounds the intersection of the views of some points with z > 0. It may be empty.
  SlopeRect commonViewsOf(std::span<const Vec3> points) const;
  /// The improved projection of a box between the cell and the plane: the beams of these points together contain it.
  SlopeRect supportOf(const Box& box) const;
  /// The pixels of `rect` that a slab passes through.
  PixelRegion crossSectionOf(const Slab& slab, const PixelRect& rect) const;
  /// Where the cell's centre sees a point with z > 0, as a fractional column and row.
  DVec2 fromCenter(const DVec3& point) const;

  /// Whether the whole cell is short of a slab whose normal points away from its centre.
  bool isClearOf(const Slab& slab) const { return slab.low > glm::dot(glm::abs(slab.normal), halfSize_); }
  /// For the pixels of `rect`: what a ray meets in the slab, at a z up to `farthest`, is at least this near. The slab's
  /// normal points away from the cell's centre.
  NearnessRamp leastNearness(const Slab& slab, float farthest, const PixelRect& rect) const;
  /// The opposite bound, for what lies in the slab at a z from `nearest` on.
  NearnessRamp greatestNearness(const Slab& slab, float nearest, const PixelRect& rect) const;

  /// The greatest change in x and in y for each metre of z, among the rays that cross this plane within `slopes`.
  DVec2 steepestRays(const SlopeRect& slopes) const;
  /// The half size of a flat cell at z = 0 through which all rays from the cell pass, up to that steepness.
  DVec2 equivalentHalfSize(const DVec2& steepness) const { return DVec2(halfSize_) + steepness * halfSize_.z; }

 private:
  /// The x or y on the plane, in metres, of each pixel's centre.
  Linear coordinate(int axis) const;
  Linear heightAlong(const DVec3& normal) const;
  NearnessRamp rampOf(const DVec3& normal, double offset, double spread, double sign) const;
  double spreadOf(const DVec3& normal, double offset, const PixelRect& rect) const;

  DVec3 halfSize_{0};
  double distance_ = 0;
  double nearness_ = 0;
  double pixelSlope_ = 1;
  double perSlope_ = 1;
  double margin_ = 1.0 / 32;
  glm::ivec2 origin_{0};
  int width_ = 0, height_ = 0;
};

/// 1 / z, for comparing with a depth map. Anything level with the cell's centre, or behind it, is `kNearest`.
inline float nearnessAt(float z) { return z > std::numeric_limits<float>::min() ? 1 / z : kNearest; }

}  // namespace sightline
