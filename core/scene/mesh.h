#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/geometry/box.h"
#include "core/scene/ids.h"

namespace sightline {

using Triangle = std::array<std::uint32_t, 3>;
using Rgba8 = std::array<std::uint8_t, 4>;

/// A run of a mesh's triangles that share a material.
struct MeshPart {
  std::uint32_t firstTriangle = 0;
  std::uint32_t triangleCount = 0;
  MaterialId material{};
};

/// Two-sided triangles in the mesh's own coordinates. Winding carries no meaning.
struct Mesh {
  std::vector<Vec3> positions;
  std::vector<Vec3> normals;  ///< one a vertex, or none for flat shading
  std::vector<Vec2> uvs;      ///< one a vertex, or none
  std::vector<Rgba8> colors;  ///< linear; one a vertex, or none for white
  std::vector<Triangle> triangles;
  std::vector<MeshPart> parts;  ///< cover the triangles, in order

  std::array<Vec3, 3> corners(std::size_t triangle) const {
    const auto [a, b, c] = triangles[triangle];
    return {positions[a], positions[b], positions[c]};
  }
};

}  // namespace sightline
