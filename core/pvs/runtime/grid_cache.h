#pragma once

#include <map>
#include <mutex>

#include "core/pvs/layout/cell_grid.h"
#include "core/pvs/runtime/current_set.h"

namespace sightline {

/// The grid cells that have been baked on demand. Any thread may use it.
class GridCache {
 public:
  static constexpr std::size_t kDefaultByteLimit = std::size_t{256} << 20U;

  explicit GridCache(const CellGrid& grid, std::size_t byteLimit = kDefaultByteLimit)
      : grid_(grid), byteLimit_(byteLimit) {}

  const CellGrid& grid() const { return grid_; }
  bool has(const GridKey& key) const;
  /// A cache that has outgrown its limit forgets its cells first.
  void add(const GridKey& key, const VisibleSet& set);

  /// Moves `current`, which must serve this cache alone, to the finest baked cell that holds the eye.
  std::optional<ViewCell> enter(const DVec3& eye, CurrentSet& current);

  std::vector<ViewCell> cellsIn(const Box& area) const;
  DeltaStore copyOfStore() const;

 private:
  const CellGrid grid_;
  const std::size_t byteLimit_;
  mutable std::mutex mutex_;
  DeltaStore store_;
  std::map<GridKey, CellId> ids_;
  bool restarted_ = false;  ///< since the last `enter`, whose set then belongs to a store that is gone
};

}  // namespace sightline
