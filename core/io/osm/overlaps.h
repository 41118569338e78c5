#pragma once

#include "core/io/osm/town.h"
#include "core/scene/box_tree.h"

/// What follows from one feature lying on another: the parts of a building, and the passages through it.
namespace sightline::osm {

/// Its items are the buildings, with their footprints' bounds.
BoxTree indexOfFootprints(std::span<const Building> buildings);

/// Gives each part the name and colours of the building round it, and drops the outlines that their parts replace.
void resolveParts(std::vector<Building>& buildings, Effort& effort);

/// Fills in the `passages` of each building.
void findPassages(std::vector<Building>& buildings, std::span<const Street> passages, Effort& effort);

}  // namespace sightline::osm
