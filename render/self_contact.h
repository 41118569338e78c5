#pragma once

#include <span>

#include "core/scene/mesh.h"

namespace sightline {

/// Whether a closed surface, whose triangles are wound alike, may cross or touch itself away from shared corners.
/// Doubt, and a surface that is too tangled to check quickly, give true.
bool mayTouchItself(std::span<const Vec3> positions, std::span<const Triangle> triangles);

}  // namespace sightline
