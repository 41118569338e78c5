#pragma once

#include "core/pvs/baking/cell_tasks.h"

namespace sightline {

/// Predicts what `bakeToFile` would report, from the whole layout and a sample of the cells. It writes nothing.
BakeReport estimateBake(const World& world, const BakeSettings& settings, const Progress& progress = {});

/// A rough guess at the seconds that the tasks take on this process's threads. It is made from a handful of them, and
/// is 0 where there are too few to be worth that.
double guessSeconds(const CellTasks& tasks, const Progress& progress);

}  // namespace sightline
