#pragma once

#include <string_view>
#include <vector>

#include "core/scene/scene.h"

namespace sightline {

/// The objects whose label holds `text`, in any case of Latin, Greek or Cyrillic letters. A label that is the text
/// itself, or an id that it spells, comes first; the rest are in order of id.
std::vector<ObjectId> objectsMatching(const Scene& scene, std::string_view text);

}  // namespace sightline
