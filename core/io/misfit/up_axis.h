#pragma once

#include "core/scene/scene.h"

namespace sightline {

/// Whether the scene is land, a town or a level whose true up lies along Z, where the other `--up` would put it.
bool standsOnEdge(const Scene& scene);

}  // namespace sightline
