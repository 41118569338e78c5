#include "core/pvs/projection/patches.h"

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>

namespace sightline {

void Patches::build(const PlacedPanels& panels) {
  constexpr std::uint32_t kNoUse = std::numeric_limits<std::uint32_t>::max();
  uses_.clear();
  latestUses_.assign(std::bit_ceil(2 * panels.edgeCount()), kNoUse);
  shared_.clear();
  for (std::uint32_t panel = 0; panel < panels.entries().size(); ++panel) {
    const PlacedPanels::Entry& entry = panels.entries()[panel];
    // A panel that the centre sees edge-on faces neither way. It would add rims to a patch, and cover nothing.
    if (entry.alone || entry.slab.low < 0) continue;
    for (std::uint32_t edge = entry.firstEdge; edge < entry.firstEdge + entry.edgeCount; ++edge) {
      const std::uint64_t key = panels.edge(edge).key();
      const std::size_t mask = latestUses_.size() - 1;
      std::size_t slot = panels.edge(edge).hash() & mask;
      while (latestUses_[slot] != kNoUse && uses_[latestUses_[slot]].key != key) slot = (slot + 1) & mask;
      const std::uint32_t previous = std::exchange(latestUses_[slot], static_cast<std::uint32_t>(uses_.size()));
      uses_.push_back({key, edge, panel, previous});
      if (previous != kNoUse && uses_[previous].previous == kNoUse) shared_.push_back(slot);
    }
  }

  partners_.assign(panels.edgeCount(), kNoPartner);
  DisjointSets sets(panels.entries().size());
  for (const std::size_t slot : shared_) {
    alongEdge_.clear();
    for (std::uint32_t use = latestUses_[slot]; use != kNoUse; use = uses_[use].previous)
      alongEdge_.push_back(uses_[use]);
    pairUp(panels, alongEdge_, sets);
  }
  group(panels, sets);
}

// Panels on opposite sides of an edge run along it in opposite directions. Where there are several on a side, as
// between two houses, the foremost on each side belong together, then the next two, and so on.
void Patches::pairUp(const PlacedPanels& panels, std::span<Use> uses, DisjointSets& sets) {
  const auto sideOf = [&](const Use& use) { return panels.edge(use.edge).sign(); };
  const auto lefts = static_cast<std::size_t>(std::ranges::count(uses, -1, sideOf));
  if (uses.size() > 2) {
    std::ranges::sort(uses, {}, [&](const Use& use) {
      const DVec3 from(panels.from(use.edge));
      const DVec3 inwards = glm::cross(panels.entries()[use.panel].slab.normal, DVec3(panels.to(use.edge)) - from);
      return std::tuple(sideOf(use), glm::dot(inwards, from), use.edge);
    });
  }
  for (std::size_t i = 0; i < std::min(lefts, uses.size() - lefts); ++i) {
    partners_[uses[i].edge] = uses[lefts + i].panel;
    partners_[uses[lefts + i].edge] = uses[i].panel;
    sets.join(uses[i].panel, uses[lefts + i].panel);
  }
}

void Patches::group(const PlacedPanels& panels, DisjointSets& sets) {
  const auto panelCount = static_cast<std::uint32_t>(panels.entries().size());
  runs_.assign(panelCount, {std::numeric_limits<float>::max(), 0, 0});
  for (std::uint32_t panel = 0; panel < panelCount; ++panel) {
    if (panels.entries()[panel].isLoose()) continue;
    Run& run = runs_[sets.find(panel)];
    run.nearest = std::min(run.nearest, panels.entries()[panel].bounds.min.z);
    ++run.count;
  }
  std::uint32_t end = 0;
  for (Run& run : runs_) run.first = end += run.count;
  members_.resize(end);
  for (std::uint32_t panel = 0; panel < panelCount; ++panel)
    if (!panels.entries()[panel].isLoose()) members_[--runs_[sets.find(panel)].first] = panel;
  std::erase_if(runs_, [](const Run& run) { return run.count == 0; });
  std::ranges::sort(runs_, {}, [](const Run& run) { return std::pair(run.nearest, run.first); });
}

}  // namespace sightline
