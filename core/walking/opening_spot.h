#pragma once

#include <optional>

#include "core/scene/world.h"
#include "core/walking/footing.h"

namespace sightline {

struct Stance {
  Vec3 feet{0};
  float angle = 0;  ///< faced, as in `heading`
};

/// A good place for the first look at a scene: in a street or on a floor, enclosed, and facing a long view. None where
/// the scene is a thing to look at rather than a place to walk in, or where there is nothing to see from the ground.
std::optional<Stance> findOpeningSpot(const World& world, const Footing& footing);

/// Where someone who held this camera would stand, if that is a place from which to set out.
std::optional<Stance> stanceBehind(const Camera& camera, const Scene& scene, const Footing& footing);

}  // namespace sightline
