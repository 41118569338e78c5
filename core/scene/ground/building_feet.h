#pragma once

#include "core/scene/scene.h"

namespace sightline {

/// Whether the scene's format says that it holds buildings, or the geometry has to show it.
enum class TownEvidence : std::uint8_t { Geometry, Format };

/// Points where outer walls end below, if the scene is roofed buildings with nothing between them. It goes by the
/// triangles, so it makes no difference how they are divided into objects.
std::vector<Vec3> feetOfGroundlessBuildings(const Scene& scene, TownEvidence evidence);

}  // namespace sightline
