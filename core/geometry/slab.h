#pragma once

#include "core/geometry/vector.h"

namespace sightline {

/// The points p with low <= dot(normal, p) <= high. The normal has unit length.
struct Slab {
  DVec3 normal{0, 0, 1};
  double low = 0;
  double high = 0;

  Slab flipped() const { return {-normal, -high, -low}; }
  Slab grown(double margin) const { return {normal, low - margin, high + margin}; }
  double thickness() const { return high - low; }

  void add(const DVec3& point) {
    low = glm::min(low, glm::dot(normal, point));
    high = glm::max(high, glm::dot(normal, point));
  }

  /// The image under a map that is not singular. An outline that winds about the normal still does so afterwards, even
  /// in a mirror.
  Slab transformed(const DTransform& map) const {
    const DVec3 crossYZ = glm::cross(map[1], map[2]);
    const DVec3 turned =
        crossYZ * normal.x + glm::cross(map[2], map[0]) * normal.y + glm::cross(map[0], map[1]) * normal.z;
    const double perLength = 1 / glm::length(turned);
    const double stretch = glm::dot(map[0], crossYZ) * perLength;
    const double shift = glm::dot(turned, map[3]) * perLength;
    return {turned * perLength, shift + glm::min(low * stretch, high * stretch),
            shift + glm::max(low * stretch, high * stretch)};
  }
};

}  // namespace sightline
