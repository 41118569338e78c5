#pragma once

#include "core/occluders/object_panels.h"

namespace sightline {

/// Places the meshes of some objects in the scene, one for each, and fills `joined` with their panels, which then share
/// their edges wherever they touch. Returns each object's part of it.
std::vector<ObjectPanels> joinObjects(const Scene& scene, std::span<const ObjectId> objects,
                                      std::span<const MeshPanels* const> meshes, Surface& joined);

}  // namespace sightline
