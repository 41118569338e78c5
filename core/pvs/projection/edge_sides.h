#pragma once

#include "core/pvs/projection/projection_plane.h"

namespace sightline {

/// How rays pass the line of a directed edge. Positive is the inner side of an outline that winds about a normal which
/// points away from the cell.
struct EdgeSides {
  Linear somePassInsideFromCenter;  ///< at least 0 where some ray from the centre through the pixel may pass inside
  Linear somePassInside;            ///< at least 0 where some ray of the beam may pass inside
  Linear allPassInside;             ///< above 0 only where every ray of the beam passes inside
};

/// The beams of a rectangle of pixels.
class Beams {
 public:
  Beams(const ProjectionPlane& plane, const PixelRect& rect)
      : halfSize_(plane.halfSize()),
        pixel_(plane.pixelSlope() * plane.distance()),
        reach_(0.5 + plane.margin()),
        middlePixel_(DVec2(rect.x0 + rect.x1 - 1, rect.y0 + rect.y1 - 1) * 0.5),
        middle_((middlePixel_ + DVec2(plane.origin()) + 0.5) * pixel_, plane.distance()),
        extent_((DVec2(rect.width(), rect.height()) * 0.5 + plane.margin()) * pixel_) {}

  // The ray from an eye v to a point u of the plane passes on the side u.m + v.(u x e - m), for the edge's direction e
  // and moment m. The eye's part, the sway, is greatest at a corner of the cell: it sums the absolute values of three
  // linear functions of u. Each is bounded by its chord across the rectangle, which is exact if it keeps one sign.
  [[gnu::always_inline]] EdgeSides sidesOf(const Vec3& from, const Vec3& to) const {
    const DVec3 e = DVec3(to) - DVec3(from);
    const DVec3 m = glm::cross(DVec3(from), DVec3(to));
    const DVec3 inMiddle = glm::cross(middle_, e) - m;
    const DVec3 size = absolute(e);
    const DVec3 swing(size.z * extent_.y, size.z * extent_.x, size.y * extent_.x + size.x * extent_.y);
    const DVec3 chord = glm::max(swing + std::numeric_limits<double>::min(), absolute(inMiddle));
    const DVec3 rate = halfSize_ * inMiddle / chord;
    const Linear sway = through(glm::dot(halfSize_, chord), rate.z * e.y - rate.y * e.z, rate.x * e.z - rate.z * e.x);
    const Linear central = through(glm::dot(middle_, m), m.x, m.y);
    const Linear most = central + sway;
    const Linear least = central + sway * -1;
    return {central + central.change(reach_), most + most.change(reach_), least + -least.change(reach_)};
  }

 private:
  /// Unlike glm's, it has no branches.
  static DVec3 absolute(const DVec3& v) { return {std::abs(v.x), std::abs(v.y), std::abs(v.z)}; }

  /// From its value in the middle, and its rates for each metre.
  Linear through(double value, double perX, double perY) const {
    const DVec2 perPixel = DVec2(perX, perY) * pixel_;
    return {perPixel.x, perPixel.y, value - glm::dot(perPixel, middlePixel_)};
  }

  DVec3 halfSize_;
  double pixel_;  ///< metres
  double reach_;  ///< of a beam from its pixel's centre, in pixels
  DVec2 middlePixel_;
  DVec3 middle_;  ///< on the plane, in metres
  DVec2 extent_;
};

}  // namespace sightline
