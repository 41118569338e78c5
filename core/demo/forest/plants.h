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

/// A cone of sprays from the ground up.
Plant growFir(Random& random);
/// A young broadleaf whose crown starts at the knee.
Plant growHornbeam(Random& random);
/// Broadleaves with a bare stem, under which one can walk.
Plant growBeech(Random& random);
Plant growBirch(Random& random);

/// Taller than a person.
Plant growHazel(Random& random);
Plant growFern(Random& random);
Plant growFlowers(Random& random);

}  // namespace sightline::demo
