#pragma once

#include "core/geometry/camera.h"
#include "core/io/osm/town.h"

namespace sightline::osm {

/// A walk along the streets that starts where the town is densest, and keeps clear of buildings and trees. It is empty
/// if no street leads far enough.
std::vector<Camera> tourAlongStreets(const Town& town);

}  // namespace sightline::osm
