#pragma once

#include <cmath>
#include <vector>

#include "core/geometry/box.h"

namespace sightline {

/// Boxes in an order that mostly keeps neighbours together, searched in runs. Unlike a tree, it costs next to nothing
/// to build.
class BoxList {
 public:
  BoxList() = default;
  explicit BoxList(std::vector<Box> boxes)
      : boxes_(std::move(boxes)), runLength_(static_cast<std::size_t>(std::sqrt(boxes_.size())) + 1) {
    runs_.resize((boxes_.size() + runLength_ - 1) / runLength_);
    for (std::size_t i = 0; i < boxes_.size(); ++i) runs_[i / runLength_].add(boxes_[i]);
  }

  /// Calls `visit(index)` for each box that overlaps the area, in order.
  template <class Visit>
  void search(const Box& area, const Visit& visit) const {
    for (std::size_t run = 0; run < runs_.size(); ++run) {
      if (!runs_[run].overlaps(area)) continue;
      for (std::size_t i = run * runLength_; i < std::min((run + 1) * runLength_, boxes_.size()); ++i)
        if (boxes_[i].overlaps(area)) visit(i);
    }
  }

 private:
  std::vector<Box> boxes_;
  std::size_t runLength_ = 1;
  std::vector<Box> runs_;
};

}  // namespace sightline
