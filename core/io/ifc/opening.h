#pragma once

#include <optional>
#include <span>

#include "core/scene/mesh.h"

namespace sightline::ifc {

/// Whether a closed solid, given by its triangles, is convex.
bool isConvex(std::span<const std::array<DVec3, 3>> opening);

/// Takes a convex opening out of a solid, and lines the hole. The opening is given by its triangles, in the metres to
/// which `placement` takes the solid. Returns nothing if the opening is clear already, or is not convex.
std::optional<Mesh> withOpening(const Mesh& solid, const DTransform& placement,
                                std::span<const std::array<DVec3, 3>> opening);

}  // namespace sightline::ifc
