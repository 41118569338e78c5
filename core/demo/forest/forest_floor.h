#pragma once

#include "core/demo/forest/trails.h"
#include "core/scene/scene_builder.h"

namespace sightline::demo {

/// Adds level ground in tiles, at least as far as `halfSize` from the origin: moss, and bare earth on the trails.
void addForestFloor(SceneDraft& draft, const Trails& trails, float halfSize);

/// Continues a floor that ends at `Trails::kHalfSize` with copies of one large tile of moss.
void addOuterFloor(SceneDraft& draft, float halfSize);

}  // namespace sightline::demo
