#pragma once

#include "render/detail/levels.h"

namespace sightline {

/// Gives a stand-in to each group of the box tree whose objects, where it may be used, have so few surfels that drawing
/// them one by one would be mostly overhead. Larger groups get coarser ones, made from those of their parts.
std::vector<StandIn> buildStandIns(const Scene& scene, std::span<const MeshLevels> meshes, const Progress& progress);

}  // namespace sightline
