#pragma once

#include "core/zone/plan/subdivision.h"

namespace sightline::zone {

/// Moves the observer of a radial subdivision in a straight line that touches no site, and takes every elementary step
/// on the way, in order. All segments are lined up before and after. This is the work that the lazy zone puts off.
void slideEagerly(Subdivision& subdivision, const LatticePoint& to);

}  // namespace sightline::zone
