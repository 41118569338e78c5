#pragma once

#include "core/incremental/glance.h"

namespace sightline::incremental {

Contact readContact(const Glance& glance, std::size_t edge);

/// Adds the planes at which an edge's contact can next change: the sliding, covering and piercing planes of each
/// passage, and for each other face the touch planes of one line that keeps the two apart.
void watchContact(const Glance& glance, std::size_t edge, PlaneWatch& watch);

}  // namespace sightline::incremental
