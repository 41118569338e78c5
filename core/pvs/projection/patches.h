#pragma once

#include "core/pvs/projection/placed_panels.h"
#include "core/support/disjoint_sets.h"

namespace sightline {

/// Groups panels into patches: sheets that, seen from the cell's centre, continue across shared edges without folding
/// back. An edge with no partner is a rim, the only place where a ray can slip off a patch.
class Patches {
 public:
  static constexpr std::uint32_t kNoPartner = std::numeric_limits<std::uint32_t>::max();

  void build(const PlacedPanels& panels);

  /// Patches are numbered nearest first. Loose panels are in none.
  std::size_t count() const { return runs_.size(); }
  std::span<const std::uint32_t> panelsOf(std::size_t patch) const {
    return std::span(members_).subspan(runs_[patch].first, runs_[patch].count);
  }
  /// The panel that continues the patch across an edge, or `kNoPartner`.
  std::uint32_t partnerAcross(std::size_t edge) const { return partners_[edge]; }

 private:
  struct Use {
    std::uint64_t key;
    std::uint32_t edge;
    std::uint32_t panel;
    std::uint32_t previous;  ///< use of the same edge
  };
  struct Run {
    float nearest;
    std::uint32_t first;
    std::uint32_t count;
  };

  void pairUp(const PlacedPanels& panels, std::span<Use> uses, DisjointSets& sets);
  void group(const PlacedPanels& panels, DisjointSets& sets);

  std::vector<Use> uses_;
  std::vector<std::uint32_t> latestUses_;  ///< a hash table of edges
  std::vector<std::size_t> shared_;        ///< its slots for edges with several uses
  std::vector<Use> alongEdge_;
  std::vector<std::uint32_t> partners_;
  std::vector<std::uint32_t> members_;
  std::vector<Run> runs_;
};

}  // namespace sightline
