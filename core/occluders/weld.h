#pragma once

#include "core/occluders/surface.h"

namespace sightline {

/// Moves vertices onto others that are within the weld tolerance, unless one of `edges` would then have drifted too
/// far. Equal vertices always become one. Returns the new index of each old vertex, and leaves the renumbering to the
/// caller.
std::vector<std::uint32_t> weldVertices(Surface& surface, std::span<const Edge> edges);

}  // namespace sightline
