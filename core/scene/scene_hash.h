#pragma once

#include <cstdint>

#include "core/scene/scene.h"

namespace sightline {

/// Covers all that visibility depends on: geometry, placement, which surfaces block sight, and the traffic regions.
/// Names, colours and textures are left out, so that retouching a scene keeps its baked cells.
std::uint64_t hashScene(const Scene& scene);

}  // namespace sightline
