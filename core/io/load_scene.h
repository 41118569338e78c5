#pragma once

#include <optional>
#include <string>

#include "core/scene/scene.h"
#include "core/support/progress.h"

namespace sightline {

struct SceneSource {
  std::string name;        ///< a file's path, or "demo:NAME"
  std::optional<char> up;  ///< 'y' or 'z'; without it, the format decides
  double scale = 1;
};

/// Reads or generates a scene. Throws `InputError`, naming the file and the cause.
Scene loadScene(const SceneSource& source, const Progress& progress = {});

}  // namespace sightline
