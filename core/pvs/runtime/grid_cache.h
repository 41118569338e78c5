#pragma once

#include <functional>
#include <map>
#include <mutex>

#include "core/pvs/layout/cell_grid.h"
#include "core/pvs/runtime/current_set.h"

namespace sightline {

/// The grid cells that have been baked on demand. Any thread may use it.
class GridCache {
 public:
  static constexpr std::size_t kDefaultByteLimit = std::size_t{256} << 20U;

  using WallTest = std::function<bool(const ViewCell& cell)>;

  /// Without `isCutByWall`, no cell counts as cut.
  explicit GridCache(const CellGrid& grid, WallTest isCutByWall = {}, std::size_t byteLimit = kDefaultByteLimit)
      : grid_(grid), isCutByWall_(std::move(isCutByWall)), byteLimit_(byteLimit) {}

  const CellGrid& grid() const { return grid_; }
  /// The cell that suits an eye. One that a wall runs through sees both of its sides, so a finer one is taken there.
  /// None for an eye that is out of reach.
  std::optional<GridKey> keyClearOfWalls(const DVec3& eye) const;
  bool has(const GridKey& key) const;
  /// A cache that has outgrown its limit forgets its cells first.
  void add(const GridKey& key, const VisibleSet& set);

  /// The finest baked cell that holds the eye.
  std::optional<ViewCell> find(const DVec3& eye) const;
  /// Moves `current`, which must serve this cache alone, to that cell.
  std::optional<ViewCell> enter(const DVec3& eye, CurrentSet& current);

  std::vector<ViewCell> cellsIn(const Box& area) const;
  DeltaStore copyOfStore() const;

 private:
  std::optional<CellId> finestHolding(const DVec3& eye) const;

  const CellGrid grid_;
  const WallTest isCutByWall_;
  const std::size_t byteLimit_;
  mutable std::mutex mutex_;
  DeltaStore store_;
  std::map<GridKey, CellId> ids_;
  bool restarted_ = false;  ///< since the last `enter`, whose set then belongs to a store that is gone
};

}  // namespace sightline
