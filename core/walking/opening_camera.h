#pragma once

#include "core/scene/ray_caster.h"
#include "core/scene/world.h"

namespace sightline {

/// The first perspective camera of the scene's file that shows the scene, with its target moved out to what it shows.
/// Exporters also write cameras that nobody aimed, which look at nothing or are buried in something.
std::optional<Camera> openingCameraOf(const World& world);

}  // namespace sightline
