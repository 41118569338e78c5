#include "core/zone/screens.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace sightline::zone {
namespace {

constexpr float kLeastScreenArea = 1.5F;  // square metres
/// A tall panel of a large sheet counts however narrow it is, or it would leave a crack in a curved wall.
constexpr float kLeastWallHeight = 1.5F;   // metres
constexpr float kLeastWallSheetArea = 12;  // square metres
constexpr double kWallSine = 0.2;
constexpr double kLevelSine = 0.99;
constexpr std::size_t kMostScreensOfObject = 192;
/// Cutting an outline into spans takes time quadratic in its edges.
constexpr std::uint32_t kMostScreenEdges = 160;

bool isWall(const Panel& panel) { return std::abs(panel.slab.normal.y) < kWallSine; }

}  // namespace

Screens::Screens(const Scene& scene, const Occluders& occluders)
    : scene_(scene), floorLevel_(occluders.floorLevel()), entries_(scene.objects.size()) {
  std::vector<std::optional<Entry>> ofMesh(scene.meshes.size());
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    const ObjectPanels& panels = occluders.of(idAt<ObjectId>(i));
    if (panels.panels.empty()) continue;
    std::optional<Entry>& shared = ofMesh[indexOf(scene.objects[i].mesh)];
    if (panels.joined || !shared) shared = pack(panels);
    entries_[i] = *shared;
    entries_[i].slack = panels.slack;
  }
}

ObjectScreens Screens::of(ObjectId object) const {
  const Entry& entry = entries_[indexOf(object)];
  return {.screens = std::span(screens_).subspan(entry.first, entry.count),
          .placement = entry.shared ? &scene_.object(object).transform : nullptr,
          .slack = entry.slack};
}

double Screens::floorRatio() const {
  const Vec3 size = scene_.bounds.size();
  return levelArea_ / std::max(size.x * size.z, kLeastScreenArea);
}

Screens::Entry Screens::pack(const ObjectPanels& panels) {
  std::vector<const Panel*> chosen;
  for (const Panel& panel : panels.panels)
    if (isWorthwhile(panel, panels)) chosen.push_back(&panel);
  std::ranges::stable_sort(chosen, std::greater(), &Panel::area);
  chosen.resize(std::min(chosen.size(), kMostScreensOfObject));

  const auto first = static_cast<std::uint32_t>(screens_.size());
  for (const Panel* panel : chosen) {
    const auto firstEdge = static_cast<std::uint32_t>(edges_.size());
    for (const Edge& edge : panels.surface->edgesOf(*panel)) {
      const Vec3& from = panels.surface->vertices[edge.from];
      const Vec3& to = panels.surface->vertices[edge.to];
      if (!panels.joined || from.x != to.x || from.z != to.z) edges_.push_back({from, to});
    }
    screens_.push_back({panel->slab, panel->bounds, firstEdge, static_cast<std::uint32_t>(edges_.size()) - firstEdge});
    hasWalls_ = hasWalls_ || isWall(*panel);
    if (panels.joined && std::abs(panel->slab.normal.y) > kLevelSine) levelArea_ += panel->area;
  }
  return {.first = first, .count = static_cast<std::uint32_t>(chosen.size()), .shared = !panels.joined};
}

bool Screens::isWorthwhile(const Panel& panel, const ObjectPanels& owner) const {
  if (panel.edgeCount > kMostScreenEdges) return false;
  const float scale = owner.surface->metresPerUnit;
  if (!owner.joined) return panel.area * scale * scale >= kLeastScreenArea;
  if (panel.bounds.max.y <= floorLevel_ + owner.slack) return false;  // nothing lies under it
  return panel.area >= kLeastScreenArea ||
         (isWall(panel) && panel.bounds.size().y >= kLeastWallHeight && panel.sheetArea >= kLeastWallSheetArea);
}

}  // namespace sightline::zone
