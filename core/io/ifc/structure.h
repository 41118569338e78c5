#pragma once

#include "core/geometry/vector.h"
#include "core/io/ifc/elements.h"

namespace sightline::ifc {

/// What is left to do to Assimp's result: scale it, move it, and add what it leaves out.
struct Correction {
  double scale = 1;
  DVec3 shift{0};
  std::vector<double> storeys;  ///< their heights in metres
};

/// Restates the project as a tree in which Assimp finds every element, whatever its class, and drops all other
/// relations. An element's node is named so as to end in "_INDEX". The shape of each opening gets such a node too.
Correction restateStructure(StepFile& file, std::vector<Element>& elements);

}  // namespace sightline::ifc
