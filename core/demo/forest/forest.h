#pragma once

#include "core/scene/scene_builder.h"

namespace sightline::demo {

/// A dense mixed wood with a trail through it. Its trees come first among the instances.
SceneDraft generateForest();

}  // namespace sightline::demo
