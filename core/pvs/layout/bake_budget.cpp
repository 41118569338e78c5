#include "core/pvs/layout/bake_budget.h"

#include <algorithm>

#include "core/support/bytes.h"

namespace sightline {
namespace {

constexpr double kCostOfSecond = 1e6;
constexpr double kShareForProbes = 0.06;
constexpr double kFewestProbes = 12;
constexpr double kMostProbes = 400;
/// A parent and its usual children.
constexpr double kCellsInFamily = AdaptiveCells::kUsualChildren + 1;

double meanCostOfCell(std::span<const Probe> probes) {
  double cost = 0;
  for (const Probe& probe : probes)
    cost += probe.parentCost + (kCellsInFamily - 1) * (probe.childCost > 0 ? probe.childCost : probe.parentCost);
  return cost / kCellsInFamily / static_cast<double>(probes.size());
}

/// Runs them as a stage. Their cells and sets are left out.
std::vector<Probe> runProbes(const AdaptiveCells& layout, std::size_t count, double parentWeight,
                             const BakeFunction& bake, const StageRunner& run) {
  const auto compute = [&](const StageTask& task) {
    const Probe probe = layout.probe(task.index, parentWeight, bake);
    ByteWriter out;
    for (const float value :
         {probe.count, probe.need, probe.parentCost, probe.childCost, probe.mostChildren, probe.surplus})
      out.f32(value);
    return out.bytes();
  };
  std::vector<Probe> probes;
  const auto take = [&](std::size_t, std::string_view result) {
    ByteReader in(result, "the bake's saved progress");
    Probe& probe = probes.emplace_back();
    for (float* value :
         {&probe.count, &probe.need, &probe.parentCost, &probe.childCost, &probe.mostChildren, &probe.surplus})
      *value = in.f32();
  };
  run({.name = "Trying cells", .taskCount = count, .compute = compute, .take = take});
  return probes;
}

}  // namespace

BakeBudget BakeBudget::of(const BakeSettings& settings) {
  constexpr BakeBudget kThorough{
      .finestWidth = 1.25F, .cost = 165 * kCostOfSecond, .largestCell = 60, .mostCellsInDistrict = 64};
  constexpr BakeBudget kQuick{
      .finestWidth = 2.5F, .cost = 25 * kCostOfSecond, .largestCell = 400, .mostCellsInDistrict = 8};
  BakeBudget budget = settings.quick ? kQuick : kThorough;
  if (!settings.eyes.empty()) budget.cost = std::numeric_limits<double>::infinity();
  return budget;
}

// A parent much larger than a hall hides little and bakes slowly. So where the budget cannot pay for such parents and
// their children, it all goes to small parents.
double chooseParentWeight(const AdaptiveCells& layout, const BakeBudget& budget, std::span<const Probe> first) {
  const double ofCell = layout.totalWeight() * meanCostOfCell(first) / budget.cost;
  const Grain childless{.threshold = std::numeric_limits<double>::infinity()};
  if (2 * costOf(first, childless) <= budget.cost) return std::min(kCellsInFamily * ofCell, 2 * kFirstParentWeight);
  const double largest =
      std::max(budget.largestCell, layout.totalWeight() / layout.totalDistricts() / budget.mostCellsInDistrict);
  return std::min(1.5 * ofCell, largest);
}

double childrenOf(const Probe& probe, const Grain& grain) {
  return std::min(static_cast<double>(grain.childrenFor(probe.need)) * (grain.threshold > 0 ? probe.surplus : 1),
                  double{probe.mostChildren});
}

double costOf(std::span<const Probe> probes, const Grain& grain) {
  double cost = 0;
  for (const Probe& probe : probes)
    cost += probe.count * (probe.parentCost + childrenOf(probe, grain) * probe.childCost);
  return cost / static_cast<double>(probes.size());
}

double chooseThreshold(const BakeBudget& budget, std::span<const Probe> probes) {
  constexpr double kStep = 1.02;
  if (costOf(probes, {}) <= budget.cost) return 0;
  // It starts where no parent gets a child.
  Grain grain{.threshold = 4.0 * std::ranges::max(probes, {}, &Probe::need).need};
  while (grain.threshold > 0 && costOf(probes, {.threshold = grain.threshold / kStep}) <= budget.cost)
    grain.threshold /= kStep;
  return grain.threshold;
}

Grain chooseGrain(const AdaptiveCells& layout, const BakeBudget& budget, const BakeFunction& bake,
                  const StageRunner& run) {
  if (std::isinf(budget.cost)) return {};
  const std::vector<Probe> first = runProbes(layout, kFirstProbes, kFirstParentWeight, bake, run);
  const double parentWeight = chooseParentWeight(layout, budget, first);

  // A probe bakes two cells. A small scene needs only a few for each district.
  const double affordable = kShareForProbes * budget.cost / (2 * meanCostOfCell(first));
  const double count = std::clamp(std::min(affordable, 2 * layout.totalDistricts()), kFewestProbes, kMostProbes);
  const std::vector<Probe> probes = runProbes(layout, static_cast<std::size_t>(count), parentWeight, bake, run);
  return {parentWeight, chooseThreshold(budget, probes)};
}

}  // namespace sightline
