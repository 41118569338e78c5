#pragma once

#include "core/zone/sweep.h"

namespace sightline::zone {

/// A box's span, and the spans that the latest sweep found covered in front of it.
Evidence evidenceOf(Sweep& sweep, const Camera& camera, const Box& box);

}  // namespace sightline::zone
