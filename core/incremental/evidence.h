#pragma once

#include "core/incremental/explain_node.h"

namespace sightline::incremental {

/// The outline, the belt and the planes of the occlusions that stand for a subject, as the eye sees them.
Evidence evidenceOf(const Subject& subject, std::span<const Occlusion> parts, const Walk& walk);

}  // namespace sightline::incremental
