#pragma once

#include <vector>

#include "core/exact/shield/sheets.h"
#include "core/exact/shield/tube.h"

namespace sightline::shield {

enum class Outcome : std::uint8_t {
  Shielded,
  NoShield,
  NothingStabbed,  ///< the tube's first edge runs free
  Degenerate,      ///< another perturbation of the tube may do better
};

struct Finding {
  Outcome outcome = Outcome::NothingStabbed;
  std::vector<ObjectId> objects;  ///< that the shield is part of, in order
  std::vector<DVec3> loop;
};

/// Tries each triangle that the tube's first edge stabs: walks from it round the tube, invades what the loop encloses,
/// and counts the stabs of all that it came to. An odd count without a hole is a shield.
Finding findShield(const Sheets& sheets, const Tube& tube);

}  // namespace sightline::shield
