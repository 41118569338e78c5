#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "core/geometry/box.h"
#include "core/geometry/camera.h"
#include "core/zone/horizon/window.h"

namespace sightline::zone {

/// The rays from the eye within a range of bearings and of elevations. Its coordinates have the eye at the origin, y up
/// and z level and ahead.
class Sector {
 public:
  /// `heading` lies on the plan, and has unit length. The rays are as wide to the left as to the right.
  Sector(const DVec3& origin, const DVec2& heading, const Window& rays);

  DVec3 eye;
  DVec2 ahead;
  double slack;      ///< metres: what is this close to the eye may lie on any side of it
  Window whole;      ///< all its rays, from the eye on
  double halfWidth;  ///< the largest bearing to either side
  double low, high;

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
  Stretch stretchOf(const DVec3& from, const DVec3& to) const {
    if (std::abs(from.x) >= halfWidth * from.z || std::abs(to.x) >= halfWidth * to.z) return cutStretchOf(from, to);
    const double first = from.x / from.z;
    const double second = to.x / to.z;
    return {std::min(first, second), std::max(first, second), std::min(from.z, to.z)};
  }
  /// The least and the greatest z in a box.
  std::array<double, 2> depthsOf(const Box& box) const;

  // Each of these holds all rays of the sector that meet the shape.
  Window windowOf(const Box& box) const;
  Window windowOf(const std::array<DVec3, 3>& localTriangle) const;

 private:
  /// For projecting four corners at once. The eye is a sum of two floats, so that offsets from it lose nothing.
  struct Floats {
    struct Coordinate {
      Lanes rounded, rest;
    };
    std::array<Coordinate, 3> eye{};
    Lanes aheadX, aheadZ, clearance;
  };

  Stretch cutStretchOf(const DVec3& from, const DVec3& to) const;
  Window windowOfCloseBox(const Box& box) const;

  Floats floats_;
};

/// Sectors that hold the camera's frustum: one if it keeps well clear of the vertical, or else four all round.
std::vector<Sector> sectorsOf(const Camera& camera);

}  // namespace sightline::zone
