#pragma once

#include "core/zone/sweep.h"

namespace sightline::zone {

/// An object whose box reaches into the view of the latest sweep.
struct Subject {
  ObjectId object;
  Box bounds;
};

Explanation explainDrawn(Sweep& sweep, const Subject& subject);
Explanation explainHidden(const Scene& scene, const Screens& screens, Sweep& sweep, const Subject& subject);

/// The covers in front of a box, each cut to the box's bearings, with the sector that it is in.
std::vector<std::pair<const Sector*, Cover>> coversBefore(const Occlusion& occlusion, const Box& box);

}  // namespace sightline::zone
