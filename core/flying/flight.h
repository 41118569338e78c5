#pragma once

#include "core/walking/tour.h"

namespace sightline {

/// One camera a frame, from the tour's opening view out into the open and over the roofs, which takes
/// `kDefaultTourFrames`, and then round and round. A shorter flight is the start of a longer one.
std::vector<Camera> flightOf(const World& world, std::size_t frames = kDefaultTourFrames);

}  // namespace sightline
