#pragma once

#include <vector>

#include "core/walking/implied_floors.h"

namespace sightline {

/// A scene's plan, divided by where rays are needed to tell the lie of the land.
struct PlanTiles {
  Vec2 origin{0};                ///< the x and z of tile (0, 0)'s low corner
  float tileSize = 0;            ///< metres; larger where there would be too many tiles
  std::vector<glm::ivec2> busy;  ///< the tiles in which something stands or the ground is uneven
  std::vector<Box> plains;       ///< flat or inferred ground with nothing on it
};

/// Subdivides the plan of `area` as a quadtree, looking only at the objects' boxes.
PlanTiles tilePlan(const Scene& scene, const ImpliedFloors& implied, const Box& area);

}  // namespace sightline
