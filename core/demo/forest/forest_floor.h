#pragma once

#include "core/demo/forest/trails.h"
#include "core/scene/scene_builder.h"

namespace sightline::demo {

/// Adds level ground in tiles, at least as far as `halfSize` from the origin: moss, and bare earth on the trails.
void addForestFloor(SceneDraft& draft, const Trails& trails, float halfSize);

}  // namespace sightline::demo
