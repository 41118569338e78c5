#pragma once

#include "core/occluders/surface.h"

namespace sightline {

enum class SeamsToSplit : std::uint8_t {
  Open,           ///< those with an odd number of edges
  OfLargePanels,  ///< open or not, since closed objects touch too; small panels are many and hide little
};

/// Splits edges at the vertices that lie on them, so that panels which meet in a T share whole edges. Edges that
/// do not rise above `floorLevel` take no part. Returns the seams of the result.
Seams splitAtTJunctions(Surface& surface, SeamsToSplit which, float floorLevel = std::numeric_limits<float>::lowest());

}  // namespace sightline
