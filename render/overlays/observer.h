#pragma once

#include <span>

#include "core/culling/culler.h"
#include "core/scene/scene.h"

namespace sightline {

/// A camera that looks straight down on the view's eye and on `objects`, with room round them.
Camera cameraAbove(const Scene& scene, const View& view, std::span<const ObjectId> objects);
/// A camera that looks straight down on a box, which nearly fills the picture.
Camera cameraAbove(const Scene& scene, const Box& subject, double aspect);

/// A camera that looks down on the view's eye from behind, far enough away to show most of `objects`.
Camera cameraBehind(const Scene& scene, const View& view, std::span<const ObjectId> objects);

}  // namespace sightline
