#pragma once

#include <span>

#include "core/scene/mesh.h"

namespace sightline {

Box boundsOf(const Mesh& mesh, const Transform& transform = Transform(1));
std::vector<Box> boundsOf(std::span<const Mesh> meshes);

MaterialId materialOf(const Mesh& mesh, std::size_t triangle);

/// Numbers the vertices that the triangles use from 0, in their old order, and returns the old number of each.
std::vector<std::uint32_t> renumberVertices(std::span<Triangle> triangles);

/// The given triangles, which must be in rising order, with just the vertices that they use.
Mesh subMesh(const Mesh& mesh, std::span<const std::uint32_t> triangles);

/// Gives `material` to the triangles after the last part.
void closePart(Mesh& mesh, MaterialId material);

/// Adds the vertices and triangles of `more`. Where only one side has them, texture coordinates and colours are filled
/// in, and normals are dropped.
void appendMesh(Mesh& mesh, Mesh more);

}  // namespace sightline
