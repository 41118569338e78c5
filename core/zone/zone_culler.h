#pragma once

#include "core/culling/cullers.h"

namespace sightline {

/// The culler of docs/zone.md.
std::unique_ptr<Culler> makeZoneCuller(const World& world, const CullerOptions& options);

}  // namespace sightline
