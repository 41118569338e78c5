#pragma once

#include "core/pvs/store/delta_store.h"
#include "core/scene/scene.h"

namespace sightline {

/// The set of one cell of a store, kept up to date by applying differences. The work of a move follows their length,
/// never the size of the scene.
class CurrentSet {
 public:
  /// The box travels with the number, so that the frustum test reads one array from end to end.
  struct Member {
    Box bounds;
    std::uint32_t number = 0;
  };

  explicit CurrentSet(const Scene& scene);

  /// Follows the chain of bases from the present cell to the new one, or replays the new one from its key cell when
  /// that is shorter. Returns how many members it flipped. Call `clear` before changing to another store.
  std::size_t moveTo(const DeltaStore& store, CellId cell);
  void clear();

  std::span<const Member> members() const { return members_; }  ///< in no particular order
  bool contains(std::uint32_t number) const { return places_[number] != kAbsent; }

 private:
  static constexpr std::uint32_t kAbsent = UINT32_MAX;

  void flip(std::uint32_t number);

  const Scene& scene_;
  std::optional<CellId> cell_;
  std::vector<Member> members_;
  std::vector<std::uint32_t> places_;  ///< of each number in `members_`
};

}  // namespace sightline
