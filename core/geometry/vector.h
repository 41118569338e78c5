#pragma once

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/mat4x3.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <glm/vector_relational.hpp>

namespace sightline {

using Vec2 = glm::vec2;
using Vec3 = glm::vec3;
using Vec4 = glm::vec4;
using DVec2 = glm::dvec2;
using DVec3 = glm::dvec3;

/// An affine map: three axis columns, then the translation.
using Transform = glm::mat4x3;
using DTransform = glm::dmat4x3;

inline Vec3 transformPoint(const Transform& map, const Vec3& p) {
  return map[0] * p.x + map[1] * p.y + map[2] * p.z + map[3];
}

inline DVec3 transformPoint(const DTransform& map, const DVec3& p) {
  return map[0] * p.x + map[1] * p.y + map[2] * p.z + map[3];
}

/// A vertex of an object in the scene. Floats alone would move it far where the transform cancels large coordinates,
/// and it would then disagree with the occluders, which are placed in doubles.
inline Vec3 placedPoint(const Transform& map, const Vec3& p) { return transformPoint(DTransform(map), DVec3(p)); }

template <class Vector>
auto largestComponent(const Vector& v) {
  return glm::max(v.x, glm::max(v.y, v.z));
}

}  // namespace sightline
