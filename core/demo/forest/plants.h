#pragma once

#include <string>

#include "core/demo/kit/mesh_maker.h"

namespace sightline::demo {

inline constexpr MaterialId kLeaves{1};  ///< wood and soil have the first material
inline constexpr int kLeafTrianglesPerTree = 1000;

/// A model that stands on the origin. It may be scaled down but not up, since its leaves are almost 1 m long.
struct Plant {
  std::string name;
  Mesh mesh;
  float reach = 0;  ///< how far from its axis it gets in a walker's way
};

// A tree of `fineness` N has a twig of N small leaves in place of each large one, and so N times the triangles.

/// A cone of sprays from the ground up.
Plant growFir(Random& random, int fineness);
/// A young broadleaf whose crown starts at the knee.
Plant growHornbeam(Random& random, int fineness);
/// Broadleaves with a bare stem, under which one can walk.
Plant growBeech(Random& random, int fineness);
Plant growBirch(Random& random, int fineness);

/// Taller than a person.
Plant growHazel(Random& random, int fineness);
Plant growFern(Random& random);
Plant growFlowers(Random& random);

}  // namespace sightline::demo
