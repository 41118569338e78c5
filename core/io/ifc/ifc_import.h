#pragma once

#include "core/io/assimp/model.h"

namespace sightline {

/// Reads IFC2x3 or IFC4 by restating it for Assimp and mending the result. Call it through `runConfined`.
Model importIfc(std::string text);

}  // namespace sightline
