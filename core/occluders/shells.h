#pragma once

#include "core/occluders/surface.h"

namespace sightline {

/// Sets `Panel::outside` if an object's panels, those flat on `floorLevel` aside, form one *shell*: a sheet that is
/// closed, or open only along its lowest level. This is a hint for choosing occluders, and no proof rests on it.
void markShell(Surface& surface, const Seams& seams, std::span<Panel> panels, float floorLevel);

}  // namespace sightline
