#include "core/pvs/runtime/grid_cache.h"

#include <utility>

namespace sightline {

std::optional<GridKey> GridCache::keyClearOfWalls(const DVec3& eye) const {
  std::optional<GridKey> key = grid_.keyAt(eye);
  while (key && key->level > CellGrid::kFinestLevel && isCutByWall_ && isCutByWall_(grid_.cell(*key)))
    key = grid_.keyAt(eye, key->level - 1);
  return key;
}

bool GridCache::has(const GridKey& key) const {
  const std::scoped_lock lock(mutex_);
  return ids_.contains(key);
}

void GridCache::add(const GridKey& key, const VisibleSet& set) {
  const std::scoped_lock lock(mutex_);
  if (store_.bytesInMemory() > byteLimit_) {
    store_ = {};
    ids_.clear();
    restarted_ = true;
  }
  ids_[key] = store_.add(grid_.cell(key), set);
}

std::optional<CellId> GridCache::finestHolding(const DVec3& eye) const {
  for (int level = CellGrid::kFinestLevel; level <= CellGrid::kCoarsestLevel; ++level) {
    const std::optional<GridKey> key = grid_.keyAt(eye, level);
    const auto found = key ? ids_.find(*key) : ids_.end();
    if (found != ids_.end() && holds(store_[found->second].cell, eye)) return found->second;
  }
  return std::nullopt;
}

std::optional<ViewCell> GridCache::find(const DVec3& eye) const {
  const std::scoped_lock lock(mutex_);
  const std::optional<CellId> id = finestHolding(eye);
  return id ? std::optional(store_[*id].cell) : std::nullopt;
}

std::optional<ViewCell> GridCache::enter(const DVec3& eye, CurrentSet& current) {
  const std::scoped_lock lock(mutex_);
  if (std::exchange(restarted_, false)) current.clear();
  const std::optional<CellId> id = finestHolding(eye);
  if (!id) return std::nullopt;
  current.moveTo(store_, *id);
  return store_[*id].cell;
}

std::vector<ViewCell> GridCache::cellsIn(const Box& area) const {
  const std::scoped_lock lock(mutex_);
  std::vector<ViewCell> cells;
  for (const DeltaStore::Entry& entry : store_.entries())
    if (area.overlaps({entry.cell.center - entry.cell.halfSize, entry.cell.center + entry.cell.halfSize}))
      cells.push_back(entry.cell);
  return cells;
}

DeltaStore GridCache::copyOfStore() const {
  const std::scoped_lock lock(mutex_);
  return store_;
}

}  // namespace sightline
