#pragma once

#include "core/pvs/set_weigher.h"

namespace sightline {

/// Counts cells, and what they hide.
class CellTally {
 public:
  explicit CellTally(const Scene& scene)
      : weigher_(scene), trianglesInScene_(static_cast<double>(scene.triangleCount)) {}

  void add(const VisibleSet& set) {
    ++cells_;
    trianglesKept_ += weigher_.trianglesIn(set);
  }

  std::size_t cells() const { return cells_; }
  /// Of all triangles, as a mean over the cells.
  double hiddenFraction() const {
    const double all = trianglesInScene_ * static_cast<double>(cells_);
    return all > 0 ? 1 - trianglesKept_ / all : 0;
  }

 private:
  SetWeigher weigher_;
  double trianglesInScene_;
  std::size_t cells_ = 0;
  double trianglesKept_ = 0;
};

}  // namespace sightline
