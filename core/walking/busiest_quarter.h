#pragma once

#include "core/scene/scene.h"

namespace sightline {

/// The box around the most detailed group of neighbouring objects.
Box busiestQuarter(const Scene& scene);

}  // namespace sightline
