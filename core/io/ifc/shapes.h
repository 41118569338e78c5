#pragma once

#include <set>
#include <span>

#include "core/io/ifc/elements.h"

namespace sightline::ifc {

/// Restates shapes and styles in the part of IFC2x3 that Assimp reads: IFC4's face sets, indexed curves and optional
/// positions, and steel profiles. Drops representations other than bodies. Returns the types of the solids that have
/// no such form, and were dropped too.
std::set<std::string> restateShapes(StepFile& file, std::span<const Element> elements);

}  // namespace sightline::ifc
