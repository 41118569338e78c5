#pragma once

#include "core/io/osm/town.h"
#include "core/scene/scene_builder.h"

namespace sightline::osm {

/// The first is plain, and takes its colours from the vertices.
void addMaterials(SceneDraft& draft);

/// Walls and a flat roof. A wall on the ground ends at height 0 exactly, which lets the cullers continue it below. The
/// mesh is empty if the footprint encloses nothing.
Mesh buildBuilding(const Building& building);

}  // namespace sightline::osm
