#pragma once

#include "core/explain/witness.h"

namespace sightline {

/// Why a drawn object was kept. Each but the first few rests on a line of sight that was found.
enum class Reason : std::uint8_t {
  Seen,
  SeenThroughGlass,
  CullingOff,
  Fallback,
  FrustumOnly,   ///< the culler knows nothing of occlusion
  BoxInView,     ///< no triangle is in the view, but the box is
  BehindMover,   ///< only something that moves is in the way
  BehindCutOut,  ///< only leaves or the like are in the way
  OutsideView,   ///< the eye sees a part that is outside the view, and the culler answers for all directions
  CellSize,      ///< another point of the cell sees it
  BoxPokesOut,   ///< the eye sees the box that was tested in its place
  Unproven,      ///< none of these could be shown
};

/// As in the JSON of `why`.
std::string_view nameOf(Reason reason);

/// A culler's explanation, put plainly and checked with rays.
struct Inspection {
  Explanation explanation;
  std::string summary;           ///< such as "Hidden by Rathaus and Alter Peter together."
  std::optional<Reason> reason;  ///< for `Drawn`
  /// The line that establishes the reason, if one does. It is a witness for `Seen` and `SeenThroughGlass`.
  std::optional<SightLine> line;
  int rays = 0;  ///< that were cast in search of a witness

  bool hasWitness() const { return reason == Reason::Seen || reason == Reason::SeenThroughGlass; }
};

/// `view` is that of the culler's latest `cull`.
Inspection inspect(const World& world, Culler& culler, const View& view, ObjectId object);

}  // namespace sightline
