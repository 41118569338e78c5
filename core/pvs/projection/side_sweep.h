#pragma once

#include <functional>

#include "core/pvs/projection/occluder_pool.h"
#include "core/pvs/projection/umbra_test.h"

namespace sightline {

/// One projection plane, just after its occluders were drawn.
struct PlaneReport {
  const CellSide& side;
  const DepthRange& range;
  const DepthMap& map;
  const PlacedPanels& panels;
  const OccluderPainter& painter;
  bool sweeping;  ///< the plane is one of many close ones, in foliage
};

/// What to find out about a cell, and the answer so far.
struct SweepJob {
  static SweepJob aboutAll(const Scene& scene);
  static SweepJob about(const Scene& scene, std::span<const std::uint32_t> members);

  /// For each number that a `VisibleSet` may hold: whether it is still in question. Cleared when it is found.
  std::vector<std::uint8_t> undecided;
  Box interest;  ///< holds all that is in question
  /// For each object, whether it may serve as an occluder. Empty allows all.
  std::vector<std::uint8_t> allowed;
  std::function<void(const PlaneReport&)> onPlane;
  UmbraTest::Listener onUmbra;

  VisibleSet found;  ///< in no particular order
  double cost = 1;   ///< as in `BakedSet`
};

/// Moves projection planes outwards through one side of a cell, and adds to `job.found` whatever a ray may reach.
void sweepSide(const World& world, const CellSide& side, SweepJob& job);
void sweepCell(const World& world, const ViewCell& cell, SweepJob& job);

}  // namespace sightline
