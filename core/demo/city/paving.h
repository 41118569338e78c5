#pragma once

#include "core/demo/city/lots.h"
#include "core/scene/scene_builder.h"

namespace sightline::demo {

/// Adds the ground: a tile of roadway, kerb and pavement for each side of a block, its yard or square, and the meadows.
void addGround(SceneDraft& draft, const StreetPlan& plan, std::span<const Lot> lots);

}  // namespace sightline::demo
