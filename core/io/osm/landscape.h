#pragma once

#include "core/io/osm/town.h"
#include "core/scene/scene_builder.h"

/// Everything but the buildings. All of it is in the draft's first material.
namespace sightline::osm {

void addStreets(SceneDraft& draft, const Town& town);
void addTrees(SceneDraft& draft, std::span<const Tree> trees);
/// At height 0, under all that the draft holds. Its name says where the origin is.
void addGround(SceneDraft& draft, const Town& town);

}  // namespace sightline::osm
