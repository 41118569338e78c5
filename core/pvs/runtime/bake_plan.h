#pragma once

#include "core/pvs/runtime/grid_cache.h"
#include "core/pvs/runtime/loaded_cells.h"

namespace sightline {

struct EyeMotion {
  DVec3 eye{0};
  DVec3 velocity{0};  ///< metres a second
};

/// Whether a cell of the grid would serve a point better than what is loaded: that is missing there, or larger.
bool improvesOn(const LoadedCells& loaded, const DVec3& point, const ViewCell& cell);

/// The cells that are worth baking for a camera and are not in the cache, the most urgent first: its own, those
/// on its way, then those around it. A camera that would outrun the baker gets coarser cells first.
std::vector<GridKey> planBaking(const EyeMotion& motion, double secondsPerCell, const GridCache& cache,
                                const LoadedCells& loaded);

}  // namespace sightline
