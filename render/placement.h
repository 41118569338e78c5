#pragma once

#include <algorithm>
#include <cmath>
#include <glm/mat3x3.hpp>

#include "core/geometry/vector.h"

/// What an object's placement does to lengths, areas and normals.
namespace sightline {

/// The direction at unit length, or the fallback if it has none.
inline Vec3 unitOr(const Vec3& direction, const Vec3& fallback) {
  const Vec3 scaled = direction / largestComponent(glm::abs(direction));
  return std::isfinite(scaled.x + scaled.y + scaled.z) ? glm::normalize(scaled) : fallback;
}

/// Takes a normal along with its surface, under any scaling or mirroring. Its length changes.
inline Vec3 transformNormal(const Transform& map, const Vec3& normal) {
  return glm::cross(map[1], map[2]) * normal.x + glm::cross(map[2], map[0]) * normal.y +
         glm::cross(map[0], map[1]) * normal.z;
}

/// The most by which a placement lengthens anything: exactly that without shear, and a little more with it.
inline float largestScaleOf(const Transform& map) {
  const auto reach = [&](int axis) {
    return std::abs(glm::dot(map[axis], map[0])) + std::abs(glm::dot(map[axis], map[1])) +
           std::abs(glm::dot(map[axis], map[2]));
  };
  return std::sqrt(largestComponent(Vec3(reach(0), reach(1), reach(2))));
}

/// The factor by which a placement changes the area of a surface that faces every way.
inline float areaScaleOf(const Transform& map) {
  const Vec3 scales(glm::length(map[0]), glm::length(map[1]), glm::length(map[2]));
  return glm::dot(scales, Vec3(scales.y, scales.z, scales.x)) / 3;
}

/// A placement's axes at unit length.
inline glm::mat3 rotationOf(const Transform& map) {
  const auto unit = [](const Vec3& axis) { return axis / std::max(glm::length(axis), 1e-30F); };
  return {unit(map[0]), unit(map[1]), unit(map[2])};
}

}  // namespace sightline
