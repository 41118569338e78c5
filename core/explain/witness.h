#pragma once

#include "core/culling/culler.h"
#include "core/explain/sight_probe.h"

namespace sightline {

/// What a bounded number of rays at an object's triangles met. Finding no line of sight does not prove that there is
/// none.
struct WitnessSearch {
  std::optional<SightLine> best;  ///< the least obstructed; none if no triangle reaches into the view
  int rays = 0;

  bool found() const { return best && best->isWitness(); }
};

/// Looks for a line of sight from the eye to an object, within the frustum. It is deterministic, and asks no culler.
WitnessSearch findWitness(const World& world, const View& view, ObjectId object);

/// The `Witness` overlay, which is the same for every culler.
Trace traceWitness(const World& world, const View& view, std::optional<ObjectId> selected);

}  // namespace sightline
