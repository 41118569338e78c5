#pragma once

#include <functional>

#include "core/exact/target_sight.h"

namespace sightline {

using SightQuestion = std::function<TargetSight(std::size_t index, Work budget)>;

/// Answers `count` questions with about `budget` for all. Each gets a little at first, so that a hard one cannot starve
/// the easy ones, and those that stay undecided are asked again with more.
std::vector<Sight> sightsWithin(Work budget, std::size_t count, const SightQuestion& ask);

}  // namespace sightline
