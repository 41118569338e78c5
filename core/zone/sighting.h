#pragma once

#include "core/zone/occlusion.h"

/// How a box stands to the horizons, for explanations and overlays.
namespace sightline::zone {

struct Sighting {
  const Horizon& horizon;  ///< of the sector in which the box is widest
  Span span;
  double widthInDegrees, lowInDegrees, highInDegrees;
};

Sighting sightingOf(const Occlusion& occlusion, const Box& box);

/// The covers in front of a box, each cut to the box's bearings, with the sector that it is in.
std::vector<std::pair<const Sector*, Cover>> coversBefore(const Occlusion& occlusion, const Box& box);

}  // namespace sightline::zone
