#pragma once

#include <span>

#include "core/pvs/view_cell.h"

namespace sightline {

/// For each cell, a box around every eye that it holds.
std::vector<Box> reachOfEach(std::span<const ViewCell> cells);

/// A few boxes that together hold the reach of all the cells. One would do for neighbours, but a list of cells now and
/// then leaps across the scene, and a box around that would be searched from everywhere.
std::vector<Box> boundsOfBlock(std::span<const ViewCell> cells);

}  // namespace sightline
