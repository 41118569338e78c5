#pragma once

#include "core/scene/scene_builder.h"

namespace sightline::demo {

/// A walled old town with traffic. Its houses come first among the instances.
SceneDraft generateCity();

}  // namespace sightline::demo
