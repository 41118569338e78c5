#pragma once

#include "core/io/osm/geo_box.h"
#include "core/io/reader.h"

namespace sightline {

/// Whether this is a regular file of OpenStreetMap data, by how it starts. Downloads often come without an extension.
bool isOsmFile(const std::string& file);

/// Builds a town from the map, or from the part of it in `box`. The file is never held in memory whole.
Reading readOsm(const std::string& file, const std::optional<GeoBox>& box, const Progress& progress);

}  // namespace sightline
