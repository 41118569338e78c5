#pragma once

#include <span>
#include <vector>

#include "core/culling/culler.h"
#include "core/scene/scene.h"

namespace sightline {

/// How a triangle is wound on its shell. A shell is an opaque surface that is closed, and neither crosses nor touches
/// itself. From outside, its near side therefore covers its far side, which need not be drawn.
enum class Winding : std::uint8_t {
  Loose,    ///< on no shell, or in doubt
  Outward,  ///< anticlockwise as seen from outside
  Inward,
};

/// One for each triangle. Only corners at exactly the same place are joined, since even a crack shows the far side.
std::vector<Winding> findShells(const Mesh& mesh, std::span<const Material> materials);

/// Whether the eye is clearly outside all the shells of an object. `windings` are those of its mesh.
bool isOutsideShells(const Scene& scene, ObjectId object, std::span<const Winding> windings, const View& view);

}  // namespace sightline
