#pragma once

#include "core/demo/city/lots.h"
#include "core/scene/mesh.h"

namespace sightline::demo {

/// A closed shell that fills its lot and stands on y = 0, with its ornaments, in scene coordinates.
Mesh buildHouse(const Lot& lot);

}  // namespace sightline::demo
