#pragma once

#include <span>

#include "core/io/gltf/materials.h"

namespace sightline::gltf {

/// How a node bends its mesh. Animations are not played, so this is the pose in which the file was saved.
struct Pose {
  Json morphWeights;
  std::span<const DTransform> joints;  ///< from the mesh to the scene; none unless it is skinned
};

/// How many triangles `readMesh` would make, found without making them. Throws `FormatError`.
std::size_t triangleCountOf(Document& document, const Json& mesh);

/// All of a mesh's primitives as one, without points and lines. Throws `FormatError`.
Mesh readMesh(Document& document, Materials& materials, const Json& mesh, const Pose& pose);

}  // namespace sightline::gltf
