#pragma once

#include <vector>

#include "core/flying/circuit.h"

namespace sightline {

/// Where a flight's eye goes: along a way into the open, then up, and forwards until it has joined the circuit.
struct Course {
  std::vector<DVec3> way;  ///< at least one corner
  double bearing = 0;      ///< in which it sets off from the last
  Circuit circuit;
  double rounding = 0;   ///< the share of each leg that is flown along with the next, which cuts the corner
  double steepness = 0;  ///< the share of the climb's time in which it rises straight up

  /// One for each frame. The circuit's level is reached after `kDefaultTourFrames`.
  std::vector<DVec3> eyes(std::size_t frames) const;
};

}  // namespace sightline
