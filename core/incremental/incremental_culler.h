#pragma once

#include "core/culling/cullers.h"

namespace sightline {

/// Conservative visibility from the eye, kept up to date as it crosses relevant planes. See docs/incremental.md.
std::unique_ptr<Culler> makeIncrementalCuller(const World& world, const CullerOptions& options);

}  // namespace sightline
