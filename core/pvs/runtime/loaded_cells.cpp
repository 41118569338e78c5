#include "core/pvs/runtime/loaded_cells.h"

#include "core/geometry/tolerance.h"
#include "core/pvs/layout/cell_grid.h"

namespace sightline {

LoadedCells::LoadedCells(DeltaStore store) : store_(std::move(store)) {
  std::vector<Box> boxes;
  boxes.reserve(store_.size());
  for (const DeltaStore::Entry& entry : store_.entries()) {
    const Box bounds = entry.cell.bounds();
    boxes.push_back(bounds.grown(tolerance::slack(bounds.magnitude())));
  }
  tree_ = BoxTree(boxes);
}

std::optional<CellId> LoadedCells::find(const DVec3& eye) const {
  const Vec3 point(eye);
  std::optional<std::pair<float, CellId>> best;
  tree_.search([&](const Box& bounds) { return bounds.contains(point); },
               [&](std::uint32_t index) {
                 const ViewCell& cell = store_.entries()[index].cell;
                 const std::pair rank(cell.halfSize.x * cell.halfSize.y * cell.halfSize.z, idAt<CellId>(index));
                 if ((!best || rank < *best) && holds(cell, eye)) best = rank;
               });
  return best ? std::optional(best->second) : std::nullopt;
}

std::vector<ViewCell> LoadedCells::cellsIn(const Box& area) const {
  std::vector<ViewCell> cells;
  tree_.search([&](const Box& bounds) { return bounds.overlaps(area); },
               [&](std::uint32_t index) { cells.push_back(store_.entries()[index].cell); });
  return cells;
}

}  // namespace sightline
