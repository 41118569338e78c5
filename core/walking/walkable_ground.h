#pragma once

#include <vector>

#include "core/scene/world.h"
#include "core/support/stage.h"

namespace sightline {

/// A small square of the plan where one can stand.
struct GroundPatch {
  Box feet;
  bool atEdge = false;  ///< a wall or a drop comes before the next patch on some side
  bool isBackstage =
      false;  ///< it shows the backs of a scenery that has its front elsewhere, so hardly anyone goes there
};

struct WalkableGround {
  std::vector<GroundPatch> patches;
  double detailedArea = 0;  ///< square metres of it that lie among objects, as opposed to wide, flat, empty ground
  double share = 1;         ///< of the plan that was surveyed
};

/// Finds streets, courtyards, terrain, stairs, rooms and implied floors under the plan of `area`. It leaves out what
/// nobody can walk to: roofs, the sealed insides of hollow buildings, and the void under a level. Empty ground comes in
/// patches that grow with its width. A plan of more than `mostTiles` is only sampled.
WalkableGround findWalkableGround(const World& world, const Box& area, const StageRunner& run = runningInMemory(),
                                  std::size_t mostTiles = SIZE_MAX);

}  // namespace sightline
