#pragma once

#include "core/zone/screens/screens.h"

namespace sightline::zone {

/// Sets `Screen::outside` for those of an object's walls that enclose something, and for a flat roof on top of them.
void findOutsides(std::span<Screen> screens);

}  // namespace sightline::zone
