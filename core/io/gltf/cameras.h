#pragma once

#include "core/io/gltf/nodes.h"
#include "core/scene/scene.h"

namespace sightline::gltf {

/// Adds a camera for each node of the scene that has one. A broken one gets no lens, and never fails the file.
void readCameras(const Document& document, const Hierarchy& hierarchy, SceneNotes& notes);

}  // namespace sightline::gltf
