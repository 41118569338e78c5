#include "core/pvs/runtime/grid_cache.h"

#include <utility>

namespace sightline {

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

std::optional<ViewCell> GridCache::enter(const DVec3& eye, CurrentSet& current) {
  const std::scoped_lock lock(mutex_);
  if (std::exchange(restarted_, false)) current.clear();
  for (int level = 0; level < CellGrid::kLevels; ++level) {
    const std::optional<GridKey> key = grid_.keyAt(eye, level);
    const auto found = key ? ids_.find(*key) : ids_.end();
    if (found == ids_.end() || !holds(store_[found->second].cell, eye)) continue;
    current.moveTo(store_, found->second);
    return store_[found->second].cell;
  }
  return std::nullopt;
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
