#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/pvs/view_cell.h"
#include "core/scene/ids.h"

namespace sightline {

enum class CellId : std::uint32_t {};

/// Cells with their sets. A key cell stores its whole set, and any other only how it differs from its base, a nearby
/// earlier cell. Consecutive cells form blocks that no chain of bases leaves, so a block can be read on its own.
class DeltaStore {
 public:
  static constexpr std::uint32_t kCellsPerBlock = 256;
  static constexpr std::uint32_t kLongestChain = 32;

  struct Entry {
    ViewCell cell;
    std::optional<CellId> base;  ///< none for a key cell
    std::uint32_t chain = 0;     ///< bases between this cell and its key cell, that one included
    VisibleSet flips;            ///< the symmetric difference from the base's set, or from the empty set

    bool operator==(const Entry&) const = default;
  };

  /// Chooses the base. Sets take the least room when nearby cells are added one after another. A caller that still
  /// has the sets of the first cells saves the time of replaying them.
  CellId add(const ViewCell& cell, const VisibleSet& set, std::span<const VisibleSet> firstSets = {});
  /// Takes an entry as it was stored. Its base must lie in the open block, with a chain that may grow.
  void append(const ViewCell& cell, std::optional<CellId> base, VisibleSet flips);

  std::span<const Entry> entries() const { return entries_; }
  const Entry& operator[](CellId id) const { return entries_[indexOf(id)]; }
  std::size_t size() const { return entries_.size(); }
  std::size_t flipCount() const { return flipCount_; }
  std::size_t bytesInMemory() const { return entries_.size() * sizeof(Entry) + flipCount_ * sizeof(std::uint32_t); }

  /// Replays the chain from the key cell.
  VisibleSet setOf(CellId id) const;

 private:
  std::vector<CellId> candidateBases(const ViewCell& cell) const;

  std::vector<Entry> entries_;
  std::size_t flipCount_ = 0;
};

}  // namespace sightline
