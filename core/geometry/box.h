#pragma once

#include <limits>

#include "core/geometry/vector.h"

namespace sightline {

/// A closed axis-aligned box. It starts empty.
struct Box {
  Vec3 min{std::numeric_limits<float>::max()};
  Vec3 max{std::numeric_limits<float>::lowest()};

  bool empty() const { return min.x > max.x || min.y > max.y || min.z > max.z; }
  Vec3 center() const { return (min + max) * 0.5F; }
  Vec3 size() const { return max - min; }
  /// The largest absolute coordinate, which sets the scale of rounding errors.
  float magnitude() const { return largestComponent(glm::max(glm::abs(min), glm::abs(max))); }
  /// Bits 0, 1 and 2 of `index` choose the high side in x, y and z.
  Vec3 corner(unsigned index) const {
    return {(index & 1U) != 0 ? max.x : min.x, (index & 2U) != 0 ? max.y : min.y, (index & 4U) != 0 ? max.z : min.z};
  }

  void add(const Vec3& point) { add(Box{point, point}); }
  void add(const Box& other) {
    min = glm::min(min, other.min);
    max = glm::max(max, other.max);
  }

  Box grown(float margin) const { return {min - margin, max + margin}; }
  Box intersection(const Box& other) const { return {glm::max(min, other.min), glm::min(max, other.max)}; }
  bool overlaps(const Box& other) const { return !intersection(other).empty(); }
  bool contains(const Vec3& point) const { return overlaps({point, point}); }
  float distanceTo(const Vec3& point) const { return glm::distance(point, glm::clamp(point, min, max)); }

  /// Bounds the image of this box, up to rounding.
  Box transformed(const Transform& map) const {
    const Vec3 half = size() * 0.5F;
    const Vec3 middle = transformPoint(map, center());
    const Vec3 reach = glm::abs(map[0]) * half.x + glm::abs(map[1]) * half.y + glm::abs(map[2]) * half.z;
    return {middle - reach, middle + reach};
  }
};

}  // namespace sightline
