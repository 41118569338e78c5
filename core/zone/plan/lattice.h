#pragma once

#include <cstdint>

#include "core/geometry/vector.h"

namespace sightline {

/// The zone works on whole numbers, so that every test in it is exact.
using LatticePoint = glm::ivec2;

struct LatticeBox {
  LatticePoint min, max;
};

}  // namespace sightline
