#pragma once

#include "core/exact/target_sight.h"
#include "core/pvs/view_cell.h"

/// Visibility from one view cell by the exact methods, under the contract of cell_visibility.h.
namespace sightline {

inline TurnedBox boxOfCell(const ViewCell& cell) { return {cell.center, cell.halfSize, cell.yaw}; }

/// `member` is a number as in `VisibleSet`.
TargetSight sightOfMember(const World& world, const ViewCell& cell, std::uint32_t member, Work budget);

/// The members that could not be proved hidden within a fixed amount of work.
VisibleSet tightenedSet(const World& world, const ViewCell& cell, const VisibleSet& set);

}  // namespace sightline
