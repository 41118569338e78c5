#pragma once

#include "core/pvs/bake_scene.h"
#include "core/pvs/layout/cell_grid.h"
#include "core/pvs/layout/eye_space.h"
#include "core/support/stage.h"

/// Where a bake's settings ask for cells. Both functions throw `CannotCover` when that is nowhere, or far too much.
namespace sightline {

/// The same settings would be refused again, so there is nothing to carry on from.
class CannotCover : public InputError {
  using InputError::InputError;
};

struct Coverage {
  std::vector<EyeBox> eyes;
  float districtWidth = 0;  ///< grows slowly with the area, so that a city needs no more time than it is worth
  double share = 1;         ///< of the plan that was surveyed
};

/// Of a plan of more than `mostTiles`, it covers only a sample.
Coverage adaptiveCoverage(const World& world, const BakeSettings& settings, const StageRunner& run,
                          std::size_t mostTiles = SIZE_MAX);

/// The middles of a few of the boxes, evenly spread by their weights.
std::vector<Vec3> placesAmong(std::span<const EyeBox> eyes);

struct GridCoverage {
  std::vector<GridKey> keys;
  std::vector<Vec3> places;  ///< as `placesAmong` gives them
  double share = 1;
};

/// Each cell once, in an order that keeps neighbours together.
GridCoverage gridCoverage(const World& world, const CellGrid& grid, const BakeSettings& settings,
                          const StageRunner& run, std::size_t mostTiles = SIZE_MAX);

}  // namespace sightline
