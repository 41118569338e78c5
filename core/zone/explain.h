#pragma once

#include "core/zone/sweep.h"

namespace sightline::zone {

/// Why the latest sweep dropped an object whose box reaches into the view.
Explanation explainHidden(const Scene& scene, const Screens& screens, const Sweep& sweep, ObjectId object, double time);

/// The covers in front of a box, each cut to the box's bearings, with the sector that it is in.
std::vector<std::pair<const Sector*, Cover>> coversBefore(const Occlusion& occlusion, const Box& box);

/// Such as "5.1° wide and from -0.4° to 5.2° in elevation".
std::string describeSpan(std::span<const Sector> sectors, const Box& box);

}  // namespace sightline::zone
