#pragma once

#include "core/occluders/surface.h"

namespace sightline {

/// Sets each panel's `sheetArea`, `convex` and `alone`. Returns for each the lowest-numbered panel of its sheet.
std::vector<std::uint32_t> classifyPanels(Surface& surface, const Seams& seams);

}  // namespace sightline
