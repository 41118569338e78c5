#include "core/pvs/store/delta_store.h"

#include <algorithm>
#include <cassert>
#include <iterator>

namespace sightline {
namespace {

/// The members that are in exactly one of two sets. Applying it to either set gives the other.
VisibleSet symmetricDifference(const VisibleSet& first, const VisibleSet& second) {
  VisibleSet difference;
  std::ranges::set_symmetric_difference(first, second, std::back_inserter(difference));
  return difference;
}

}  // namespace

CellId DeltaStore::add(const ViewCell& cell, const VisibleSet& set, std::span<const VisibleSet> firstSets) {
  std::optional<CellId> base;
  VisibleSet flips = set;
  for (const CellId candidate : candidateBases(cell)) {
    VisibleSet difference = indexOf(candidate) < firstSets.size()
                                ? symmetricDifference(firstSets[indexOf(candidate)], set)
                                : symmetricDifference(setOf(candidate), set);
    if (difference.size() >= flips.size()) continue;
    base = candidate;
    flips = std::move(difference);
  }
  append(cell, base, std::move(flips));
  return idAt<CellId>(size() - 1);
}

void DeltaStore::append(const ViewCell& cell, std::optional<CellId> base, VisibleSet flips) {
  const std::uint32_t chain = base ? (*this)[*base].chain + 1 : 0;
  assert(chain <= kLongestChain && (!base || indexOf(*base) / kCellsPerBlock == size() / kCellsPerBlock));
  flips.shrink_to_fit();
  flipCount_ += flips.size();
  entries_.push_back({cell, base, chain, std::move(flips)});
}

VisibleSet DeltaStore::setOf(CellId id) const {
  // Flips commute. Starting at the far end of the chain merges the key cell's long list only once.
  VisibleSet set;
  for (std::optional<CellId> at = id; at; at = (*this)[*at].base) set = symmetricDifference(set, (*this)[*at].flips);
  return set;
}

std::vector<CellId> DeltaStore::candidateBases(const ViewCell& cell) const {
  constexpr std::size_t kCandidates = 4;
  std::vector<std::pair<float, CellId>> byDistance;
  for (std::size_t i = size() - size() % kCellsPerBlock; i < size(); ++i)
    byDistance.emplace_back(glm::distance(entries_[i].cell.center, cell.center), idAt<CellId>(i));
  std::vector<std::pair<float, CellId>> nearest(std::min(byDistance.size(), kCandidates));
  std::ranges::partial_sort_copy(byDistance, nearest);

  std::vector<CellId> candidates;
  for (const auto& [distance, id] : nearest)
    if ((*this)[id].chain < kLongestChain) candidates.push_back(id);
  return candidates;
}

}  // namespace sightline
