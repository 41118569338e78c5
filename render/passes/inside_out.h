#pragma once

#include <span>

#include "core/scene/mesh.h"

namespace sightline {

/// Whether a part of a closed surface may face inwards while the rest faces outwards, as it can where the surface
/// passes through itself. Doubt means yes. Neighbours must be wound alike, and equal corners have one number.
bool mayTurnInsideOut(std::span<const Vec3> positions, std::span<const Triangle> surface);

}  // namespace sightline
