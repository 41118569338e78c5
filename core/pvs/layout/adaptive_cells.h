#pragma once

#include "core/pvs/bake_function.h"
#include "core/pvs/layout/wall_cuts.h"
#include "core/pvs/set_weigher.h"

namespace sightline {

struct BakedCell {
  ViewCell cell;
  VisibleSet set;
};

/// Covers eye positions with oriented cells that adapt to the walls and to what can be seen.
class AdaptiveCells {
 public:
  /// Only a wall makes cells narrower than `finestWidth`. The world must outlive this.
  AdaptiveCells(const World& world, std::span<const EyeBox> eyes, float finestWidth);

  /// Districts are independent squares of the plan, in an order that keeps neighbours together.
  std::size_t districtCount() const { return districtStarts_.size() - 1; }
  /// Any number of threads may call it.
  std::vector<BakedCell> bakeDistrict(std::size_t district, const BakeFunction& bake) const;

 private:
  bool canHalve(EyeSpaces spaces, const ViewCell& cell) const;
  std::vector<EyeSpaces> quartered(EyeSpaces spaces, const ViewCell& cell) const;
  void refine(EyeSpaces spaces, BakedCell parent, const BakeFunction& bake, std::vector<BakedCell>& leaves) const;

  const RayCaster& rays_;
  SetWeigher weigher_;
  double triangleBudget_;
  float finestWidth_;
  std::vector<EyeBox> eyes_;
  std::vector<std::size_t> districtStarts_;  ///< in `eyes_`, and then its end
};

}  // namespace sightline
