#pragma once

#include "core/pvs/store/delta_store.h"
#include "core/scene/box_tree.h"

namespace sightline {

/// The cells of a file, found by position. It never changes, so any thread may ask.
class LoadedCells {
 public:
  explicit LoadedCells(DeltaStore store);

  const DeltaStore& store() const { return store_; }
  /// The smallest cell that holds the eye, and the first of equals: where the camera came from plays no part.
  std::optional<CellId> find(const DVec3& eye) const;
  std::vector<ViewCell> cellsIn(const Box& area) const;

 private:
  DeltaStore store_;
  BoxTree tree_;
};

}  // namespace sightline
