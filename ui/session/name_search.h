#pragma once

#include <string_view>
#include <vector>

#include "core/scene/scene.h"
#include "core/support/progress.h"

namespace sightline {

/// The objects whose label holds `text`, whatever the case and the Latin or Greek accents. A label that is the text
/// itself, or an id that it spells, comes first; the rest are in order of id.
std::vector<ObjectId> objectsMatching(const Scene& scene, std::string_view text, const Progress& progress = {});

}  // namespace sightline
