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

/// A shell is a closed surface of opaque triangles whose corners meet exactly. Returns the winding of each triangle of
/// the mesh.
std::vector<Winding> findShells(const Scene& scene, const Mesh& mesh);

/// Whether a ray from outside is sure to meet each of the mesh's shells from the front, so that their back faces need
/// no drawing. That fails where a shell turns inside out. It costs ten times as much as drawing the mesh in software.
bool shellsShowOnlyFronts(const Scene& scene, const Mesh& mesh);

/// For each vertex, the first one in the same place.
std::vector<std::uint32_t> placesOf(std::span<const Vec3> positions);

/// Whether a map reverses windings.
inline bool mirrors(const Transform& map) { return glm::dot(glm::cross(map[0], map[1]), map[2]) < 0; }

}  // namespace sightline
