#pragma once

#include "core/scene/placed_triangles.h"
#include "core/scene/ray_caster.h"

namespace sightline {

/// Whether a ray met the anticlockwise side of a triangle. Nothing is drawn or hidden by that, but most files turn it
/// to where people are meant to be: backs all round are the inside of a shell, or the void behind a game level.
inline bool isFrontFace(const Scene& scene, const RayHit& hit) {
  const Transform& map = scene.object(hit.object).transform;
  const bool isMirrored = glm::dot(map[0], glm::cross(map[1], map[2])) < 0;
  return (glm::dot(vectorAreaOf(placedTriangle(scene, hit.object, hit.triangle)), DVec3(hit.normal)) > 0) != isMirrored;
}

}  // namespace sightline
