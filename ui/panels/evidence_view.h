#pragma once

#include "core/culling/evidence.h"

namespace sightline {

/// The diagram with its key, and then the facts, as wide as the current window.
void showEvidence(const Evidence& evidence);

}  // namespace sightline
