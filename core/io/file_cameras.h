#pragma once

#include "core/scene/scene.h"

/// The way of a file's cameras from its reader into the scene. Readers pass on whatever numbers they find.
namespace sightline {

/// A camera at the node's origin, which looks along `ahead` in the node's own axes.
Camera cameraAtNode(const DTransform& node, const DVec3& ahead, double fovDegrees);

/// `map` may turn, and scale alike along all axes.
void transformCameras(std::vector<FileCamera>& cameras, const DTransform& map);

/// Gives each orthographic camera its field of view, and leaves out with a warning those that make no picture.
void settleCameras(SceneNotes& notes, const Box& sceneBounds);

}  // namespace sightline
