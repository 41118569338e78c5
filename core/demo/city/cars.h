#pragma once

#include "core/demo/city/street_plan.h"
#include "core/scene/scene_builder.h"

namespace sightline::demo {

/// Sets cars driving round the blocks in the right-hand lane. A car never leaves its block's cell, and all the cars of
/// a block drive at one speed, so none ever meet. Blocks that the tour of the draft touches are left to pedestrians.
void addCars(SceneDraft& draft, const StreetPlan& plan, std::size_t count, Random& random);

}  // namespace sightline::demo
