#pragma once

#include "core/demo/kit/mesh_maker.h"

namespace sightline::demo {

enum class Steeple : std::uint8_t { Spire, Onion };

struct Church {
  Frame frame;  ///< the middle of the building, with x running from the tower to the choir
  float length = 0;
  Steeple steeple = Steeple::Spire;
};

Mesh buildNave(const Church& church);
Mesh buildChurchTower(const Church& church);

/// A stretch of the town wall with a tower, on the outer side of `line`.
Mesh buildRampart(const Segment& line);

}  // namespace sightline::demo
