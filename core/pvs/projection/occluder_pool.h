#pragma once

#include <optional>
#include <unordered_map>

#include "core/occluders/lazy_occluders.h"
#include "core/pvs/projection/occluder_painter.h"
#include "core/scene/world.h"

namespace sightline {

/// The occluders that one side of a cell has picked so far. Objects join as the planes reach them, and their panels
/// leave once they have nothing left to block.
class OccluderPool {
 public:
  OccluderPool(const World& world, const CellSide& side);

  /// From above, the scene's floor hides nothing.
  bool hasUseFor(const Box& inScene) const { return !aboveFloor_ || !isFloor(scene_, inScene); }
  /// Takes those of an object's panels whose sheets cover at least `leastArea` square metres. Returns the number of its
  /// mesh's edges, the measure of the work of drawing.
  std::size_t add(ObjectId object, float leastArea);

  /// Where a plane would suit the panels in a range best, or nothing if no panel is there. Each panel draws the plane
  /// towards itself by its solid angle.
  std::optional<double> bestPlaneFor(const DepthRange& range) const;

  /// Draws every panel that begins before the range ends, and the slices of the solids that the plane cuts.
  void paint(const DepthRange& range, OccluderPainter& painter, DepthMap& map, DepthMap* convexOnly);
  /// What the latest `paint` handed to the painter.
  const PlacedPanels& painted() const { return placed_; }

 private:
  struct Candidate {
    const Panel* panel;
    std::uint32_t placement;
    Box bounds;
    float area;    ///< square metres
    bool lasting;  ///< its sheet is large enough for its shadow to outlast the plane that first takes it
  };
  struct CandidateSolid {
    const Solid* solid;
    ObjectId object;
    Box bounds;
  };

  Placement placementOfMesh(ObjectId object) const;
  std::optional<Placement> place(ObjectId object);
  bool isNeedless(ObjectId object, const Panel& panel) const;
  bool touchesCell(const Box& bounds) const;
  bool touchesCell(const Placement& placement, const Panel& panel, const Box& bounds) const;
  void addSolids(ObjectId object, float leastArea);
  void paintSlices(OccluderPainter& painter, DepthMap& map);

  const Scene& scene_;
  const LazyOccluders& occluders_;
  const CellSide& side_;
  Box cellInScene_;
  bool aboveFloor_;
  std::uint64_t vertexCount_ = 0;  ///< that have been given numbers
  std::unordered_map<const Surface*, std::uint32_t> offsetsOfJoined_;
  std::vector<Placement> placements_;
  std::vector<Candidate> candidates_;
  std::vector<CandidateSolid> solids_;
  PlacedPanels placed_;
  PlacedPanels slice_;
};

}  // namespace sightline
