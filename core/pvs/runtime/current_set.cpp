#include "core/pvs/runtime/current_set.h"

#include "core/pvs/members.h"

namespace sightline {
namespace {

/// The cells whose flips lead from one set to another, where none stands for the empty set.
struct Way {
  std::vector<CellId> cells;
  std::size_t flips = 0;
};

Way wayBetween(const DeltaStore& store, std::optional<CellId> from, std::optional<CellId> to) {
  const auto rank = [](const std::optional<CellId>& cell) { return cell ? std::int64_t{indexOf(*cell)} : -1; };
  Way way;
  // A base comes before its cell, so stepping back from the later of the two finds where the chains meet.
  for (std::int64_t one = rank(from), other = rank(to); one != other;) {
    if (one < other) std::swap(one, other);
    const auto later = idAt<CellId>(one);
    way.cells.push_back(later);
    way.flips += store[later].flips.size();
    one = rank(store[later].base);
  }
  return way;
}

}  // namespace

CurrentSet::CurrentSet(const Scene& scene) : scene_(scene), places_(memberCount(scene), kAbsent) {}

std::size_t CurrentSet::moveTo(const DeltaStore& store, CellId cell) {
  if (cell_ == cell) return 0;
  Way way = wayBetween(store, cell_, cell);
  if (Way replay = wayBetween(store, std::nullopt, cell); replay.flips < way.flips) {
    clear();
    way = std::move(replay);
  }
  for (const CellId step : way.cells)
    for (const std::uint32_t number : store[step].flips) flip(number);
  cell_ = cell;
  return way.flips;
}

void CurrentSet::clear() {
  for (const Member& member : members_) places_[member.number] = kAbsent;
  members_.clear();
  cell_.reset();
}

void CurrentSet::flip(std::uint32_t number) {
  if (contains(number)) {
    const std::uint32_t place = places_[number];
    members_[place] = members_.back();
    places_[members_[place].number] = place;
    places_[number] = kAbsent;
    members_.pop_back();
    return;
  }
  places_[number] = static_cast<std::uint32_t>(members_.size());
  members_.push_back({boundsOfMember(scene_, number), number});
}

}  // namespace sightline
