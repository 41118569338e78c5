#include "core/zone/plan/validation.h"

namespace sightline::zone {
namespace {

template <class Check>
std::optional<std::string> firstFaultOfFlanks(const Subdivision& subdivision, const Check& check) {
  for (std::size_t index = 0; index < subdivision.tangentCount(); ++index)
    for (const Part part : {Part::Outer, Part::Back, Part::Front})
      if (const char* fault = check(Flank(idAt<TangentId>(index), part)))
        return "tangent segment " + std::to_string(index) + " " + fault;
  return std::nullopt;
}

/// Both lines are directed at the box.
const char* faultAtEnds(const PlanLine& right, const PlanLine& left, const LatticeBox& box) {
  const std::optional<Entry> rightAt = entryOf(right, box);
  const std::optional<Entry> leftAt = entryOf(left, box);
  if (!rightAt || !leftAt) return "borders a cell with a side that misses its site";
  const bool converge = crossOf(left.direction, right.direction) > 0;
  return converge && entersLeftOf(*rightAt, *leftAt) ? "crosses its neighbour" : nullptr;
}

}  // namespace

std::optional<std::string> faultInLinks(const Subdivision& subdivision) {
  return firstFaultOfFlanks(subdivision, [&](Flank flank) -> const char* {
    const Flank other = subdivision.across(flank);
    if (subdivision.across(other) != flank) return "is not its neighbour's neighbour";
    if (other.facing() == flank.facing()) return "faces the same way as its neighbour";
    if (subdivision.backOf(other) != subdivision.backOf(flank)) return "starts elsewhere than its neighbour";
    if (subdivision.frontOf(other) != subdivision.frontOf(flank)) return "ends elsewhere than its neighbour";
    return nullptr;
  });
}

std::optional<std::string> faultInShapes(const Subdivision& subdivision) {
  return firstFaultOfFlanks(subdivision, [&](Flank flank) -> const char* {
    if (flank.facing() != Hand::Left) return nullptr;
    const PlanLine right = subdivision.lineOf(flank.tangent());
    const PlanLine left = subdivision.lineOf(subdivision.across(flank).tangent());
    if (const SiteId back = subdivision.backOf(flank); back != kAtObserver)
      if (const char* fault = faultAtEnds(left.reversed(), right.reversed(), subdivision.boxOf(back))) return fault;
    if (const SiteId front = subdivision.frontOf(flank); front != kAtInfinity)
      return faultAtEnds(right, left, subdivision.boxOf(front));
    return crossOf(right.direction, left.direction) < 0 ? "crosses its neighbour far away" : nullptr;
  });
}

}  // namespace sightline::zone
