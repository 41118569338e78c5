#pragma once

#include "core/pvs/bake_scene.h"
#include "core/pvs/layout/cell_grid.h"
#include "core/pvs/layout/eye_space.h"
#include "core/support/stage.h"

/// Where a bake's settings ask for cells. Both functions throw `InputError` when that is nowhere, or far too much.
namespace sightline {

struct Coverage {
  std::vector<EyeBox> eyes;
  float finestWidth = 0;  ///< grows slowly with the area, so that a city needs no more time than it is worth
};

Coverage adaptiveCoverage(const World& world, const BakeSettings& settings, const StageRunner& run);

/// Each cell once, in an order that keeps neighbours together.
std::vector<GridKey> gridCoverage(const World& world, const CellGrid& grid, const BakeSettings& settings,
                                  const StageRunner& run);

}  // namespace sightline
