#pragma once

#include <cmath>
#include <vector>

#include "core/geometry/vector.h"

namespace sightline {

struct SceneDraft;

/// False for NaN and infinity, and for values so large that areas and volumes would overflow a float.
inline bool isUsableCoordinate(double value) { return std::abs(value) < 1e12; }
inline bool isUsablePoint(const DVec3& p) {
  return isUsableCoordinate(p.x) && isUsableCoordinate(p.y) && isUsableCoordinate(p.z);
}

/// What to subtract from these points before they become floats: zero, unless their centre lies more than 10 km away.
/// It is in whole metres, and a few stray points do not drag it from the rest.
DVec3 originFor(std::vector<DVec3> points);

/// Shifts a far-away draft in double precision, and returns what was subtracted. Afterwards, no transform relies on
/// cancelling large numbers, so each can be rounded to floats. Every placed mesh must have usable vertices.
DVec3 moveToOrigin(SceneDraft& draft);

}  // namespace sightline
