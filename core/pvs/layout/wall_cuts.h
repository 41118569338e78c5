#pragma once

#include <array>

#include "core/pvs/layout/eye_space.h"

namespace sightline {

using EyeSpaces = std::span<EyeSpace>;

struct CuttingPlane {
  Vec3 point{0};
  Vec3 normal{0};

  bool hasBehind(const EyeSpace& space) const { return glm::dot(space.middle - point, normal) < 0; }
};

/// Reorders the spaces, and gives those behind the plane and the rest.
std::array<EyeSpaces, 2> cut(EyeSpaces spaces, const CuttingPlane& plane);

/// Reorders the spaces into groups that no wall or floor runs through, using rays alone. A post or a corner may stay
/// inside a group, and more readily in one no wider than `finestWidth`.
std::vector<EyeSpaces> separateAtWalls(const RayCaster& rays, EyeSpaces spaces, float finestWidth);

}  // namespace sightline
