#pragma once

#include "core/scene/scene.h"

namespace sightline {

/// Whether a scene is too large for the cullers that work from its triangles: one cell or frame could take minutes.
inline bool isTooLargeForOccluders(const Scene& scene) { return scene.triangleCount > 1'000'000'000; }

}  // namespace sightline
