#pragma once

#include <string>

#include "core/scene/scene.h"

namespace sightline {

/// Writes the scene atomically as binary glTF, with one node for each object in id order, named "ID LABEL". Vertices
/// and transforms are the scene's own floats, and moving objects stand at time 0. Throws `InputError`.
void writeGlb(const Scene& scene, const std::string& file);

}  // namespace sightline
