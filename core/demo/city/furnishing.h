#pragma once

#include "core/demo/city/lots.h"
#include "core/scene/scene_builder.h"

namespace sightline::demo {

/// Adds churches, fountains, stalls, benches, trees and lamps. The small things keep clear of archways and `footpath`.
void furnishTown(SceneDraft& draft, const StreetPlan& plan, std::span<const Lot> lots, std::span<const Vec2> footpath,
                 Random& random);

}  // namespace sightline::demo
