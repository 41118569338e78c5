#pragma once

#include "core/demo/city/lots.h"
#include "core/demo/kit/mesh_maker.h"

namespace sightline::demo {

/// The last three turn a gable to the street, and do not suit a corner house.
enum class RoofShape : std::uint8_t { Saddle, Hip, Mansard, PlainGable, SteppedGable, BellGable };

struct Roof {
  RoofShape shape = RoofShape::Saddle;
  float eaves = 0;  ///< the height of the walls, whose upper corners the roof shares
  float rise = 0;
  Color tiles{1};
  Color wall{1};
  Color trim{1};
};

/// Closes the top of a house, and adds dormers and chimneys.
void addRoof(MeshMaker& maker, const Lot& lot, const Roof& roof, Random& random);

}  // namespace sightline::demo
