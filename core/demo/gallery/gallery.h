#pragma once

#include "core/scene/scene_builder.h"

namespace sightline::demo {

/// A torus, a bowl, an arch and a lattice, each in front of finely meshed exhibits.
SceneDraft generateGallery();

}  // namespace sightline::demo
