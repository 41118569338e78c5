#pragma once

#include <array>
#include <vector>

#include "core/geometry/box.h"
#include "core/geometry/camera.h"
#include "core/zone/span.h"

namespace sightline::zone {

/// The rays from the eye within a range of bearings and of elevations. Its coordinates have the eye at the origin, y up
/// and z level and ahead.
struct Sector {
  DVec3 eye{0};
  float slack = 0;       ///< metres: what is this close to the eye may lie on any side of it
  DVec2 ahead{0, 1};     ///< on the plan, of unit length
  double halfWidth = 1;  ///< the largest bearing to either side
  double low = -kBoundless, high = kBoundless;

  /// The part of an edge that lies within the bearings, from left to right.
  struct Stretch {
    double left = 1, right = -1;
    double nearest = kBoundless;  ///< the least z
  };

  DVec3 turned(const DVec3& direction) const {
    return {direction.z * ahead.x - direction.x * ahead.y, direction.y, direction.x * ahead.x + direction.z * ahead.y};
  }
  DVec3 toLocal(const DVec3& point) const { return turned(point - eye); }
  DVec3 toScene(const DVec3& local) const {
    return eye + DVec3(local.z * ahead.x - local.x * ahead.y, local.y, local.z * ahead.y + local.x * ahead.x);
  }

  /// The ends are local. An edge that misses the sector gives left > right.
  Stretch stretchOf(const DVec3& from, const DVec3& to) const;
  /// The least and the greatest z in a box.
  std::array<double, 2> depthsOf(const Box& box) const;

  /// All its rays, from the eye on.
  Span whole() const { return {-halfWidth, halfWidth, {low}, {high}, {kBoundless}}; }
  // Each of these holds all rays of the sector that meet the shape, between level lines.
  Span spanOf(const Box& box) const;
  Span spanOf(const std::array<DVec3, 3>& localTriangle) const;
  /// An upright cylinder without ends.
  Span spanOfPillar(const DVec2& center, double radius) const;

  /// Cuts a span between level lines down to the sector's rays.
  Span clipped(Span span) const {
    span.left = std::max(span.left, -halfWidth);
    span.right = std::min(span.right, halfWidth);
    span.low.ahead = std::max(span.low.ahead, low);
    span.high.ahead = std::min(span.high.ahead, high);
    return span.low.ahead > span.high.ahead ? kNoSpan : span;
  }
};

/// Sectors that hold the camera's frustum: one if it keeps well clear of the vertical, or else four all round.
std::vector<Sector> sectorsOf(const Camera& camera);

}  // namespace sightline::zone
