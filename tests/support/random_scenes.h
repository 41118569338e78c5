#pragma once

#include "core/support/random.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {

/// An untidy scene some 60 m across: terraces, thin walls with slits, recessed facades, curtains, blobs, leaves, glass,
/// mirrored instances and small targets, with flipped and doubled faces. Odd seeds are turned and moved off the origin.
Scene randomScene(std::uint64_t seed);

/// How many seeds a property test tries. SIGHTLINE_SEEDS asks for a longer search than the usual one.
std::uint64_t seedCount(std::uint64_t usual);

Vec3 randomPointIn(const Box& box, Random& random);

/// A wall in the plane z = `z`, from x = -width / 2 and y = 0, with a grid of windows recessed towards +z.
Soup facade(float width, float height, float z, int columns, int rows);
/// A closed bumpy ball.
Soup blob(const Vec3& center, float radius, Random& random);

}  // namespace sightline::test
