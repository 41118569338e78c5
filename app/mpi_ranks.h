#pragma once

#include <memory>

#include "core/pvs/baking/ranks.h"

namespace sightline {

/// The processes that `mpirun` started together with this one, or else this one alone. A rank that is dropped during an
/// exception does not wait for the others, and the launcher then ends them.
std::unique_ptr<Ranks> joinRanks();

}  // namespace sightline
