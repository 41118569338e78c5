#pragma once

#include "core/pvs/set_weigher.h"
#include "core/scene/ray_caster.h"

namespace sightline {

struct SightSampling {
  int members = 0;       ///< drawn by their triangles
  int raysAtMember = 0;  ///< before it counts as unseen
};

/// Estimates the share of a set's triangles that belongs to members which one eye really sees, as a mean over the eyes.
/// Rays can miss a member of which little shows, so it errs on the low side. The same arguments give the same share.
double seenShare(const Scene& scene, const RayCaster& rays, const SetWeigher& weigher, const VisibleSet& set,
                 std::span<const Vec3> eyes, const SightSampling& sampling);

}  // namespace sightline
