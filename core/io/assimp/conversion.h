#pragma once

#include "core/io/assimp/model.h"

struct aiScene;  // NOLINT(readability-identifier-naming)

namespace sightline {

/// Makes an instance of each node with meshes, depth first, in metres and along the file's own axes.
Model modelFrom(const aiScene& scene, const std::string& file);

}  // namespace sightline
