#pragma once

#include "core/pvs/layout/adaptive_cells.h"

/// Finds the one grain at which all districts together spend a bake's budget. They can then bake apart, and still put
/// the work where it saves most. Costs are those of `BakedSet`.
namespace sightline {

struct BakeBudget {
  static BakeBudget of(const BakeSettings& settings);

  float finestWidth = 0;
  double cost = 0;  ///< endless for a path, whose cells are few
  /// A large or slow scene overruns the cost rather than getting cells of more square metres than this...
  double largestCell = 0;
  /// ...unless a district would then have more cells than this.
  double mostCellsInDistrict = 0;
};

/// The first probes, made before any cost is known, have parents the size of a hall.
inline constexpr double kFirstParentWeight = 100;
inline constexpr std::size_t kFirstProbes = 8;

double chooseParentWeight(const AdaptiveCells& layout, const BakeBudget& budget, std::span<const Probe> first);
/// The lowest at which the bake that the probes stand for stays within the budget, or else one that gives no children.
double chooseThreshold(const BakeBudget& budget, std::span<const Probe> probes);
/// Makes both choices, for a small share of the budget.
Grain chooseGrain(const AdaptiveCells& layout, const BakeBudget& budget, const BakeFunction& bake,
                  const StageRunner& run);

/// The children that a probe's parent gets.
double childrenOf(const Probe& probe, const Grain& grain);
/// Of the bake that the probes stand for.
double costOf(std::span<const Probe> probes, const Grain& grain);

}  // namespace sightline
