#pragma once

#include "core/io/ifc/step_file.h"

/// Turns shapes into an IfcFaceBasedSurfaceModel with the same number, and so with the same style.
namespace sightline::ifc {

/// For an IfcTriangulatedFaceSet or an IfcPolygonalFaceSet.
void restateFaceSet(StepFile& file, Entity& set);

/// For an IfcExtrudedAreaSolid whose profile has voids. Returns false, and changes nothing, if one of its curves cannot
/// be followed. `angleUnit` is in radians.
bool restateHollowExtrusion(StepFile& file, Entity& solid, double angleUnit);

}  // namespace sightline::ifc
