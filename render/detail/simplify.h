#pragma once

#include <vector>

#include "core/scene/scene.h"

namespace sightline {

struct SimplifiedMesh {
  /// The farthest that any vertex of the original is from a point of this mesh with its material, its colour and its
  /// place in the texture. In the mesh's own units.
  float error = 0;
  Mesh mesh;
};

/// Ever simpler versions of a mesh, as long as each is worth having and stays within `greatestError`. Open borders stay
/// as they are, so neighbouring pieces of ground meet whichever versions are drawn.
std::vector<SimplifiedMesh> simplify(const Scene& scene, const Mesh& mesh, float greatestError);

}  // namespace sightline
