#pragma once

#include <optional>

#include "core/scene/world.h"

namespace sightline {

struct Stance {
  Vec3 feet{0};
  float angle = 0;                     ///< faced, as in `heading`
  std::optional<float> impliedGround;  ///< the height of the feet, in a street that has no surface
};

/// A good place for the first look at a scene: in a street or on a floor, enclosed, and facing a long view. None where
/// the scene is a thing to look at rather than a place to walk in, or where there is nothing to see from the ground.
std::optional<Stance> findOpeningSpot(const World& world);

}  // namespace sightline
