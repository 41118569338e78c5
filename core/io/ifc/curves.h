#pragma once

#include <numbers>

#include "core/geometry/vector.h"
#include "core/io/ifc/step_file.h"

namespace sightline::ifc {

inline constexpr double kTurn = 2 * std::numbers::pi;
inline constexpr int kStepsInTurn = 32;

/// Turns an IfcIndexedPolyCurve into an IfcPolyline.
void restateIndexedCurve(StepFile& file, Entity& curve);

/// Points along a curve made of lines and conics, or none for any other. `angleUnit` is in radians.
std::vector<DVec3> pointsAlong(const StepFile& file, const Entity& curve, double angleUnit);

}  // namespace sightline::ifc
