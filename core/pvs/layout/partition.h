#pragma once

#include "core/pvs/layout/eye_space.h"

namespace sightline {

using EyeSpaces = std::span<EyeSpace>;

double weightOf(EyeSpaces spaces);

struct PartitionGoal {
  std::size_t count = 1;   ///< the most groups
  float finestWidth = 0;   ///< only a wall cuts a group that is no wider
  double leastWeight = 0;  ///< what a wall cuts off is left out if it weighs less
  /// A group whose cell is longer than this is halved, even beyond the count.
  float longestCell = std::numeric_limits<float>::infinity();
  /// A group that is wider than this is cut at a wall that runs through it, even beyond the count.
  float widestWithWall = std::numeric_limits<float>::infinity();
};

/// Reorders the spaces into compact groups of about equal weight, using rays alone. Cuts follow the walls and floors
/// that block sight within a group. A post or a corner may stay inside one.
std::vector<EyeSpaces> partition(const RayCaster& rays, EyeSpaces spaces, const PartitionGoal& goal);

}  // namespace sightline
