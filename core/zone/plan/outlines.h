#pragma once

#include "core/zone/plan/subdivision.h"

/// A subdivision's shapes, for drawing. They are in lattice units, and what is endless is cut off far away.
namespace sightline::zone {

DVec2 backEndOf(const Subdivision& subdivision, TangentId tangent);
DVec2 frontEndOf(const Subdivision& subdivision, TangentId tangent);
std::vector<DVec2> visibilityPolygonOf(const Subdivision& subdivision);

}  // namespace sightline::zone
