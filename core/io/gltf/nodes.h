#pragma once

#include <vector>

#include "core/geometry/vector.h"
#include "core/io/gltf/document.h"

namespace sightline::gltf {

/// The nodes of the file's default scene.
struct Hierarchy {
  std::vector<std::size_t> order;      ///< depth first
  std::vector<DTransform> transforms;  ///< from each of the file's nodes to the scene
  std::vector<bool> isInScene;
  /// For each node, the nearest at or above it that has a name or a named mesh.
  std::vector<std::optional<std::size_t>> namesakes;
};

/// Throws `FormatError` unless the nodes form trees.
Hierarchy readHierarchy(const Document& document);

std::string nameOf(const Document& document, const Hierarchy& hierarchy, std::size_t node);

/// How many transforms `copiesIn` would give.
std::size_t copyCountIn(Document& document, const Json& node);
/// The copies that EXT_mesh_gpu_instancing places within a node, or just the identity.
std::vector<DTransform> copiesIn(Document& document, const Json& node);

/// For each joint of a skin, the map from the mesh to the scene.
std::vector<DTransform> jointsOf(Document& document, const Json& skin, const Hierarchy& hierarchy);

}  // namespace sightline::gltf
