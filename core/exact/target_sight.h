#pragma once

#include "core/exact/sight_target.h"
#include "core/scene/world.h"

/// Rays, the shield test and the exact query together, asked about an object's own triangles and not only its box.
/// Answers are deterministic, and any number of threads may ask at once.
namespace sightline {

/// Counted in steps of about the cost of one ray.
using Work = std::int64_t;

/// For a question whose answer somebody waits for.
inline constexpr Work kWorkForOneAnswer = 1'000'000;

/// A witness ends on the target itself. The occluders never include it.
struct TargetSight : SightAnswer {
  std::vector<DVec3> loop;  ///< for `Hidden`, if the shield test proved it
  bool byShield = false;
  /// For `Undecided`: a free segment to the smallest box round a part of the target that was still open.
  std::optional<std::array<DVec3, 2>> lineToBox;
  Work work = 0;

  std::string_view methodName() const { return byShield ? "the shield test" : "the exact query"; }
};

/// Can some point of `eyes` see the target? Where a line reaches the target's box but misses the target, the box is
/// halved and fitted to what each half holds, until the work passes `budget`.
TargetSight sightOf(const World& world, const TurnedBox& eyes, const SightTarget& target, Work budget);

}  // namespace sightline
