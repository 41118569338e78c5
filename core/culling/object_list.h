#pragma once

#include "core/scene/scene.h"

namespace sightline {

/// Names occluders in a sentence: "A", "A and B together", or "A, B, C and 5 more together".
std::string listOf(const Scene& scene, const std::vector<ObjectId>& objects);

}  // namespace sightline
