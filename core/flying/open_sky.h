#pragma once

#include <vector>

#include "core/scene/ray_caster.h"

namespace sightline {

bool isLineClear(const RayCaster& rays, const DVec3& from, const DVec3& to);
/// Whether four lines that run beside this one, `margin` away, are clear.
bool hasElbowRoom(const RayCaster& rays, const DVec3& from, const DVec3& to, double margin);

/// The corners of a short way from the eye to a place with nothing overhead, through doors and gaps between crowns.
/// The first is the eye. It is the only one if the sky is open there, or nowhere near.
std::vector<DVec3> wayToOpenSky(const Scene& scene, const RayCaster& rays, const DVec3& eye);

}  // namespace sightline
