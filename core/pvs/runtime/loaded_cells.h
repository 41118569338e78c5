#pragma once

#include <mutex>

#include "core/pvs/runtime/box_list.h"
#include "core/pvs/runtime/current_set.h"
#include "core/pvs/runtime/recent_blocks.h"
#include "core/pvs/store/pvs_file.h"

namespace sightline {

/// The cells of a file, found by position and read as needed, in bounded memory. Any thread may ask. A file that turns
/// out to be damaged is given up: from then on there are no cells, and `damage` says why.
class LoadedCells {
 public:
  explicit LoadedCells(std::optional<PvsFile> file);

  /// The smallest cell that holds the eye, and the first of equals: where the camera came from plays no part.
  std::optional<ViewCell> find(const DVec3& eye) const;
  /// Also moves `current`, which must serve these cells alone, to that cell.
  std::optional<ViewCell> enter(const DVec3& eye, CurrentSet& current);
  std::vector<ViewCell> cellsIn(const Box& area) const;

  /// Null without a file, or once it is given up.
  const PvsFile* file() const;
  std::optional<InputError> damage() const;

 private:
  static constexpr std::size_t kBlocksOfCellsKept = 1024;
  static constexpr std::size_t kBlocksOfSetsKept = 32;

  struct BlockCells {
    std::vector<ViewCell> cells;
    BoxList reach;
  };
  struct Found {
    ViewCell cell;
    std::size_t block = 0;
    CellId idInBlock{};
  };

  /// Calls `use(file)` under the lock, unless there is no sound file.
  template <class Use>
  void withFile(const Use& use) const;
  template <class Visit>
  void search(const PvsFile& file, const Box& area, const Visit& visit) const;
  std::optional<Found> smallestHolding(const PvsFile& file, const DVec3& eye) const;

  std::optional<PvsFile> file_;
  BoxList bounds_;
  std::vector<std::size_t> blockOfBounds_;

  mutable std::mutex mutex_;
  mutable std::optional<InputError> damage_;
  mutable RecentBlocks<BlockCells> cells_{kBlocksOfCellsKept};
  RecentBlocks<DeltaStore> sets_{kBlocksOfSetsKept};
  std::optional<std::size_t> enteredBlock_;
};

}  // namespace sightline
