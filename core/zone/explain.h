#pragma once

#include "core/zone/sweep.h"

namespace sightline::zone {

// The subject's box reaches into the view of the latest sweep.
Explanation explainDrawn(Sweep& sweep, const Resident& subject);
Explanation explainHidden(const Scene& scene, const Screens& screens, Sweep& sweep, const Resident& subject);

/// The covers in front of a box, each cut to the box's bearings, with the sector that it is in.
std::vector<std::pair<const Sector*, Cover>> coversBefore(const Occlusion& occlusion, const Box& box);

}  // namespace sightline::zone
