#pragma once

#include <vector>

#include "core/scene/mesh.h"

/// The rules that cut large objects into pieces. Object ids follow from them: a change needs a new
/// `kCuttingRulesVersion`.
namespace sightline {

/// How many pieces an object is cut into; 1 leaves it whole. `size` is its longest side in metres, and `copies` says
/// how often its mesh is placed.
std::size_t pieceCountFor(std::size_t triangles, double size, std::size_t copies);

/// Shares the triangles out, whole and unmoved, among `count` pieces of equal number, whose boxes are small once
/// `placement` is applied. The result is the same on every machine.
std::vector<Mesh> cutMesh(const Mesh& mesh, const Transform& placement, std::size_t count);

}  // namespace sightline
