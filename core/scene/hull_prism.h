#pragma once

#include "core/scene/mesh.h"

namespace sightline {

/// The corners of a convex prism that holds the mesh, and runs along the axis that `placement` sets most upright. They
/// stand in for its vertices in finding bounds: exactly while that axis is plumb, and loosely otherwise.
std::vector<Vec3> hullPrismOf(const Mesh& mesh, const Transform& placement);

}  // namespace sightline
