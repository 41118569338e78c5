#pragma once

#include "core/pvs/layout/adaptive_cells.h"

/// Finds the one grain at which all districts together spend a bake's budget. They can then bake apart, and still put
/// the work where it saves most. Costs are those of `BakedSet`.
namespace sightline {

struct BakeBudget {
  static BakeBudget of(const BakeSettings& settings);

  float finestWidth = 0;
  double cost = 0;  ///< endless for a path, whose cells are few
  /// A large or slow scene overruns the cost rather than getting fewer cells than this.
  double leastCellsInDistrict = 0;
};

/// How large parents should be, from the cost of a few cells.
double chooseParentWeight(const AdaptiveCells& layout, const BakeBudget& budget, std::span<const Probe> probes);
/// The threshold at which the bake that the probes stand for spends the budget.
double chooseThreshold(const AdaptiveCells& layout, const BakeBudget& budget, std::span<const Probe> probes);
/// The children that a probe's parent gets.
double childrenOf(const Probe& probe, const Grain& grain);
/// Of the bake that the probes stand for.
double costOf(std::span<const Probe> probes, const Grain& grain);

/// Both choices, for a small share of the budget.
Grain chooseGrain(const AdaptiveCells& layout, const BakeBudget& budget, const BakeFunction& bake,
                  const StageRunner& run);

/// Of the parents in the first probes, before any cost is known: a small hall.
inline constexpr double kFirstParentWeight = 100;
inline constexpr std::size_t kFirstProbes = 8;

}  // namespace sightline
