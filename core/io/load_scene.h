#pragma once

#include <optional>
#include <string>

#include "core/io/osm/geo_box.h"
#include "core/scene/scene.h"
#include "core/support/progress.h"

namespace sightline {

struct SceneSource {
  std::string name;        ///< a file's path, or "demo:NAME"
  std::optional<char> up;  ///< 'y' or 'z'; without it, the format decides
  double scale = 1;
  std::optional<GeoBox> bbox;  ///< the area to cut out; only for OpenStreetMap data
};

/// Reads or generates a scene. Throws `InputError`, naming the file and the cause.
Scene loadScene(const SceneSource& source, const Progress& progress = {});

}  // namespace sightline
