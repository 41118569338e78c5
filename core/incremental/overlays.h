#pragma once

#include "core/culling/trace.h"
#include "core/incremental/occlusion.h"

namespace sightline::incremental {

struct OverlayInput {
  DVec3 eye{0};
  float floorLevel = 0;
  std::vector<const Occlusion*> occlusions;
  std::vector<RelevantPlane> lately;  ///< crossed in the last few frames
};

/// Empty for an overlay of another culler.
Trace traceOf(Overlay overlay, const OverlayInput& input);

}  // namespace sightline::incremental
