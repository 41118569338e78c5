#pragma once

#include <span>
#include <vector>

#include "core/scene/scene.h"

namespace sightline {

/// Which way a triangle's corners turn, seen from outside the shell that it is part of.
enum class Winding : std::uint8_t {
  NoShell,  ///< either side of it may show
  Anticlockwise,
  Clockwise,
};

/// A shell is a closed surface of opaque triangles whose corners meet exactly, and which nowhere turns inside out. A
/// ray from outside that meets one always meets it from the front, so its back faces need no drawing. Returns the
/// winding of each triangle of the mesh.
std::vector<Winding> findShells(const Scene& scene, const Mesh& mesh);

/// For each vertex, the first one in the same place.
std::vector<std::uint32_t> placesOf(std::span<const Vec3> positions);

/// Whether a map reverses windings.
inline bool mirrors(const Transform& map) { return glm::dot(glm::cross(map[0], map[1]), map[2]) < 0; }

}  // namespace sightline
