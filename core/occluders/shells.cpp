#include "core/occluders/shells.h"

#include <algorithm>

namespace sightline {
namespace {

/// Turns the panels of one sheet of an object to agree with each other, noting the turns in `Panel::outside`.
class SheetTurner {
 public:
  SheetTurner(Surface& surface, const Seams& seams, std::span<Panel> object)
      : surface_(surface),
        seams_(seams),
        first_(static_cast<std::size_t>(object.data() - surface.panels.data())),
        end_(first_ + object.size()) {
    reached_.reserve(object.size());
  }

  /// Returns false if the sheet branches, has only one side, or has a rim above `rimLevel`.
  bool turnFrom(Panel& seed, float rimLevel) {
    seed.outside = 1;
    reached_.push_back(&seed);
    for (std::size_t visited = 0; visited < reached_.size();) {
      const Panel& panel = *reached_[visited++];
      for (std::uint32_t edge = panel.firstEdge; edge < panel.firstEdge + panel.edgeCount; ++edge)
        if (!cross(edge, panel.outside, rimLevel)) return false;
    }
    return true;
  }

 private:
  bool cross(std::uint32_t edge, int turn, float rimLevel) {
    const std::span<const std::uint32_t> all = seams_.edgesOn(seams_.seamOf(edge));
    const auto panelOf = [&](std::uint32_t other) -> std::size_t { return seams_.panelOf(other); };
    const std::span own(std::ranges::lower_bound(all, first_, {}, panelOf),
                        std::ranges::lower_bound(all, end_, {}, panelOf));
    const Edge& ends = surface_.edges[edge];
    if (own.size() == 1) return std::max(surface_.vertices[ends.from].y, surface_.vertices[ends.to].y) <= rimLevel;
    if (own.size() > 2) return false;

    const std::uint32_t other = own[0] == edge ? own[1] : own[0];
    const int needed = -turn * ends.sign() * surface_.edges[other].sign();
    Panel& neighbour = surface_.panels[panelOf(other)];
    if (neighbour.outside == 0) {
      neighbour.outside = static_cast<std::int8_t>(needed);
      reached_.push_back(&neighbour);
    }
    return neighbour.outside == needed;
  }

  Surface& surface_;
  const Seams& seams_;
  std::size_t first_;
  std::size_t end_;
  std::vector<Panel*> reached_;
};

/// Three times the volume within turned panels. Seen from `foot`, a missing floor would add nothing.
double tripleVolume(std::span<const Panel> panels, const DVec3& foot) {
  double sum = 0;
  for (const Panel& panel : panels)
    sum += (panel.slab.low - glm::dot(panel.slab.normal, foot)) * panel.area * panel.outside;
  return sum;
}

}  // namespace

void markShell(Surface& surface, const Seams& seams, std::span<Panel> panels, float floorLevel) {
  const auto rises = [&](const Panel& panel) { return panel.bounds.max.y > floorLevel; };
  const auto seed = std::ranges::find_if(panels, rises);
  if (seed == panels.end()) return;
  Box bounds;
  for (const Panel& panel : panels) bounds.add(panel.bounds);

  const bool isShell =
      SheetTurner(surface, seams, panels).turnFrom(*seed, bounds.min.y + tolerance::slack(bounds.magnitude())) &&
      std::ranges::none_of(panels, [&](const Panel& panel) { return panel.outside == 0 && rises(panel); });
  const int sign = isShell ? static_cast<int>(glm::sign(tripleVolume(panels, bounds.min))) : 0;
  for (Panel& panel : panels) panel.outside = static_cast<std::int8_t>(panel.outside * sign);
}

}  // namespace sightline
