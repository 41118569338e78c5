#pragma once

#include <cmath>

#include "core/geometry/box.h"

namespace sightline {

/// A closed box, turned about +Y. It may be flat, or a point.
struct TurnedBox {
  DVec3 center{0};
  DVec3 halfSize{0};
  double yaw = 0;  ///< radians, right-handed

  static TurnedBox around(const Box& box) {
    return {(DVec3(box.min) + DVec3(box.max)) / 2.0, (DVec3(box.max) - DVec3(box.min)) / 2.0};
  }

  DVec3 axis(int index) const {
    if (index == 1) return {0, 1, 0};
    return index == 0 ? DVec3(std::cos(yaw), 0, -std::sin(yaw)) : DVec3(std::sin(yaw), 0, std::cos(yaw));
  }
  /// Each share runs from -1 to 1 along one of the box's own axes.
  DVec3 pointAt(const DVec3& shares) const {
    const DVec3 offset = shares * halfSize;
    return center + axis(0) * offset.x + axis(1) * offset.y + axis(2) * offset.z;
  }
  /// Bits 0, 1 and 2 of `index` choose the high side on each axis.
  DVec3 corner(unsigned index) const { return pointAt(DVec3(index & 1U, (index >> 1U) & 1U, index >> 2U) * 2.0 - 1.0); }
  /// Metres from the centre along the box's own axes.
  DVec3 offsetOf(const DVec3& point) const {
    return {glm::dot(point - center, axis(0)), point.y - center.y, glm::dot(point - center, axis(2))};
  }
  DVec3 nearestTo(const DVec3& point) const {
    const DVec3 offset = glm::clamp(offsetOf(point), -halfSize, halfSize);
    return center + axis(0) * offset.x + axis(1) * offset.y + axis(2) * offset.z;
  }
  TurnedBox grown(double margin) const { return {center, halfSize + margin, yaw}; }
};

}  // namespace sightline
