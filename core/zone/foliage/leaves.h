#pragma once

#include <vector>

#include "core/scene/scene.h"

namespace sightline::zone {

/// The parts of a mesh that count as foliage: those cut out by a texture, and the opaque ones if they face every which
/// way, as loose leaves and round crowns do and buildings do not. Glass never counts.
std::vector<MeshPart> foliageOf(const Scene& scene, const Mesh& mesh);

}  // namespace sightline::zone
