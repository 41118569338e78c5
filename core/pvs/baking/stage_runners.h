#pragma once

#include "core/pvs/baking/journal.h"
#include "core/pvs/baking/ranks.h"
#include "core/support/stage.h"

/// All ranks run the same stages in the same order, and share the tasks of each. What they are given must outlive them.
namespace sightline {

/// Works on each stage and hands its tasks out, keeping the results in the journal.
StageRunner runningAsLeader(Ranks& ranks, Journal& journal, const Progress& progress);
StageRunner runningAsFollower(Ranks& ranks);

}  // namespace sightline
