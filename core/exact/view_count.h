#pragma once

#include <span>

#include "core/culling/culler.h"
#include "core/exact/target_sight.h"

namespace sightline {

struct ViewCount {
  std::size_t objects = 0;  ///< that are visible or undecided
  std::size_t undecided = 0;
  std::uint64_t triangles = 0;  ///< of `objects`
};

/// Counts the candidates of which the eye sees some triangle within the frustum, with about `budget` for all.
ViewCount countVisible(const World& world, const View& view, std::span<const ObjectId> candidates, Work budget);

}  // namespace sightline
