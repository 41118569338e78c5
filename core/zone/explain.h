#pragma once

#include "core/zone/sweep.h"

namespace sightline::zone {

// The subject's box reaches into the view of the latest sweep.
Explanation explainDrawn(Sweep& sweep, const Resident& subject);
Explanation explainHidden(const Scene& scene, const Screens& screens, Sweep& sweep, const Resident& subject);

}  // namespace sightline::zone
