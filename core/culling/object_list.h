#pragma once

#include "core/scene/scene.h"

namespace sightline {

/// Names an object in a sentence: its label on one line and cut to a few words, or its id if it has no name.
std::string shortNameOf(const Scene& scene, ObjectId object);

/// Names occluders in a sentence: "A", "A and 2 pieces of B together", or "A, B, C and 5 more together".
std::string listOf(const Scene& scene, const std::vector<ObjectId>& objects);

}  // namespace sightline
