#pragma once

#include "core/demo/kit/mesh_maker.h"

/// The models that stand about the town. Each stands on the origin.
namespace sightline::demo {

Mesh buildStreetTree(Random& random);
Mesh buildLamp();
Mesh buildFountain();
/// A bench and a stall both face +X.
Mesh buildBench();
Mesh buildStall(const Color& cloth);

}  // namespace sightline::demo
