#pragma once

#include "ui/session/measuring/comparison.h"

namespace sightline {

inline constexpr std::string_view kExactRowName = "exact";

/// What a perfect culler would keep. The work is bounded, and what it leaves undecided counts as kept.
ComparisonRow measureExactRow(const World& world, std::span<const View> views, const Progress& progress);

}  // namespace sightline
