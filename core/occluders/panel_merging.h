#pragma once

#include "core/occluders/surface.h"

namespace sightline {

/// Merges neighbours that lie in one plane into polygons with holes, whichever way each was wound.
void mergeCoplanarPanels(Surface& surface, const Seams& seams);

/// Lets large flat panels absorb the shallow relief around them, such as window recesses, ledges and gentle bumps,
/// wherever that leaves far fewer edges.
void absorbRelief(Surface& surface);

}  // namespace sightline
