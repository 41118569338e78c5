#pragma once

#include "core/occluders/surface.h"

namespace sightline {

/// Merges vertices that are within the weld tolerance of each other, and returns the new index of each old vertex. No
/// vertex moves farther than that tolerance. The edges are left for the caller to renumber.
std::vector<std::uint32_t> weldVertices(Surface& surface);

}  // namespace sightline
