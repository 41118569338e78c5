#include "core/pvs/projection/placed_panels.h"

namespace sightline {

Box Placement::boundsOf(const Panel& panel) const {
  Box bounds = panel.flat ? Box{} : panel.bounds.transformed(Transform(toSide));
  for (const Edge& edge : surface->edgesOf(panel)) bounds.add(vertex(edge.from));
  return bounds.grown(slack);
}

void PlacedPanels::clear() {
  entries_.clear();
  edges_.clear();
  starts_.clear();
  ends_.clear();
}

void PlacedPanels::add(const Placement& placement, const Panel& panel, const Box& bounds) {
  const Slab slab = panel.slab.transformed(placement.toSide).grown(placement.slack);
  const bool turn = slab.low + slab.high < 0;
  entries_.push_back({.slab = turn ? slab.flipped() : slab,
                      .bounds = bounds,
                      .firstEdge = static_cast<std::uint32_t>(edges_.size()),
                      .edgeCount = panel.edgeCount,
                      .object = placement.object,
                      .slack = placement.slack,
                      .convex = panel.convex,
                      .alone = panel.alone});
  for (const Edge& stored : placement.surface->edgesOf(panel)) {
    const Edge edge = turn ? stored.reversed() : stored;
    edges_.push_back({edge.from + placement.vertexOffset, edge.to + placement.vertexOffset});
    starts_.push_back(placement.vertex(edge.from));
    ends_.push_back(placement.vertex(edge.to));
  }
}

}  // namespace sightline
