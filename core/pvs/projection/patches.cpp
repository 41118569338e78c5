#include "core/pvs/projection/patches.h"

#include <algorithm>
#include <tuple>

#include "core/support/disjoint_sets.h"

namespace sightline {

void Patches::build(const PlacedPanels& panels) {
  uses_.clear();
  for (std::uint32_t panel = 0; panel < panels.entries().size(); ++panel) {
    const PlacedPanels::Entry& entry = panels.entries()[panel];
    // A panel that the centre sees edge-on faces neither way. It would add rims to a patch, and cover nothing.
    if (entry.alone || entry.slab.low < 0) continue;
    for (std::uint32_t edge = entry.firstEdge; edge < entry.firstEdge + entry.edgeCount; ++edge)
      uses_.push_back({panels.edge(edge).key(), edge, panel});
  }
  std::ranges::sort(uses_, {}, &Use::key);

  partners_.assign(panels.edgeCount(), kNoPartner);
  for (std::size_t first = 0, end = 0; first < uses_.size(); first = end) {
    while (end < uses_.size() && uses_[end].key == uses_[first].key) ++end;
    if (end - first > 1) pairUp(panels, std::span(uses_).subspan(first, end - first));
  }
  group(panels);
}

// Panels on opposite sides of an edge run along it in opposite directions. Where there are several on a side, as
// between two houses, the foremost on each side belong together, then the next two, and so on.
void Patches::pairUp(const PlacedPanels& panels, std::span<Use> uses) {
  const auto sideOf = [&](const Use& use) { return panels.edge(use.edge).sign(); };
  std::ranges::sort(uses, {}, [&](const Use& use) {
    if (uses.size() == 2) return std::tuple(sideOf(use), 0.0, use.edge);
    const DVec3 from(panels.from(use.edge));
    const DVec3 inwards = glm::cross(panels.entries()[use.panel].slab.normal, DVec3(panels.to(use.edge)) - from);
    return std::tuple(sideOf(use), glm::dot(inwards, from), use.edge);
  });
  const auto lefts = static_cast<std::size_t>(std::ranges::count(uses, -1, sideOf));
  for (std::size_t i = 0; i < std::min(lefts, uses.size() - lefts); ++i) {
    partners_[uses[i].edge] = uses[lefts + i].panel;
    partners_[uses[lefts + i].edge] = uses[i].panel;
  }
}

void Patches::group(const PlacedPanels& panels) {
  const auto panelCount = static_cast<std::uint32_t>(panels.entries().size());
  DisjointSets sets(panelCount);
  for (const Use& use : uses_)
    if (partners_[use.edge] != kNoPartner) sets.join(use.panel, partners_[use.edge]);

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
