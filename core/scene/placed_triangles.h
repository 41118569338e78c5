#pragma once

#include "core/scene/scene.h"

namespace sightline {

using PlacedTriangle = std::array<Vec3, 3>;

/// One of an object's triangles in scene coordinates, at time 0.
inline PlacedTriangle placedTriangle(const Scene& scene, ObjectId id, std::size_t triangle) {
  PlacedTriangle corners = scene.meshOf(id).corners(triangle);
  for (Vec3& corner : corners) corner = placedPoint(scene.object(id).transform, corner);
  return corners;
}

template <class Visit>
void forEachPlacedTriangle(const Scene& scene, ObjectId id, const Visit& visit) {
  for (std::size_t i = 0; i < scene.trianglesOf(id); ++i) visit(placedTriangle(scene, id, i));
}

/// The normal by the winding, as long as the triangle's area.
inline DVec3 vectorAreaOf(const PlacedTriangle& corners) {
  return glm::cross(DVec3(corners[1] - corners[0]), DVec3(corners[2] - corners[0])) / 2.0;
}

/// The object itself, or the first piece of the object that it was cut from.
inline ObjectId wholeOf(const Scene& scene, ObjectId id) {
  return idAt<ObjectId>(indexOf(id) - scene.object(id).piece.value_or(0));
}

}  // namespace sightline
