#pragma once

#include <functional>

#include "core/pvs/view_cell.h"

namespace sightline {

class World;

/// Finds a cell's set under the contract of `bakeCell`. Layout and storage take it as a parameter, so that they work
/// with any method.
using BakeFunction = std::function<BakedSet(const ViewCell& cell, const VisibleSet* parent)>;

/// `bakeCell` on this world, which must outlive the result.
BakeFunction extendedProjections(const World& world);
/// Likewise, with each set passed through `tightenedSet`, which adds nothing to its cost.
BakeFunction exactVisibility(const World& world);

}  // namespace sightline
