#include "core/zone/screens/screens.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/geometry/tolerance.h"
#include "core/zone/screens/outsides.h"

namespace sightline::zone {
namespace {

constexpr float kLeastScreenArea = 1.5F;  // square metres
/// A tall panel of a large sheet counts however narrow it is, or it would leave a crack in a curved wall.
constexpr float kLeastWallHeight = 1.5F;   // metres
constexpr float kLeastWallSheetArea = 12;  // square metres
/// Paving this close to the scene's lowest level has next to nothing under it.
constexpr float kLeastRoomUnder = 0.5F;  // metres
constexpr double kWallSine = 0.2;
constexpr double kLevelSine = 0.99;
constexpr std::size_t kMostScreensOfObject = 192;
/// Cutting an outline into spans takes time quadratic in its edges.
constexpr std::uint32_t kMostScreenEdges = 160;

bool isWall(const Slab& slab) { return std::abs(slab.normal.y) < kWallSine; }

float squareMetresPerUnit(const ObjectPanels& panels) {
  return panels.surface->metresPerUnit * panels.surface->metresPerUnit;
}

/// The edge from the start of one to the end of another that goes on from it, and how far it passes from their joint.
std::optional<std::pair<ScreenEdge, double>> shortCutOf(const ScreenEdge& first, const ScreenEdge& second) {
  if (first.to != second.from) return std::nullopt;
  const DVec3 before = first.to - first.from;
  const DVec3 after = second.to - second.from;
  if (glm::dot(before, after) <= 0) return std::nullopt;
  return {{{first.from, second.to}, glm::length(glm::cross(before, after)) / glm::length(before + after)}};
}

/// From `first` on, joins the edges that follow each other in a straight line, such as those split at a T-junction.
/// Returns how far that may have moved the outline, which is at most the tolerance.
float joinStraightRuns(std::vector<ScreenEdge>& edges, std::size_t first, float tolerance) {
  double mostMoved = 0;
  for (std::size_t i = first; i < edges.size(); ++i) {
    double moved = 0;
    for (std::size_t j = i + 1; j < edges.size(); ++j) {
      const auto shortCut =
          edges[i].to == edges[j].from ? shortCutOf(edges[i], edges[j]) : shortCutOf(edges[j], edges[i]);
      if (!shortCut || moved + shortCut->second > tolerance) continue;
      moved += shortCut->second;
      edges[i] = shortCut->first;
      edges[j] = edges.back();
      edges.pop_back();
      j = i;
    }
    mostMoved = std::max(mostMoved, moved);
  }
  return static_cast<float>(mostMoved);
}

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
          .bounds = scene_.object(object).bounds,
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

  const float squareMetres = squareMetresPerUnit(panels);
  const auto first = static_cast<std::uint32_t>(screens_.size());
  for (const Panel* panel : chosen) {
    const auto firstEdge = static_cast<std::uint32_t>(edges_.size());
    float drift = 0;
    for (const Edge& edge : panels.surface->edgesOf(*panel)) {
      drift = std::max(drift, panels.surface->driftOf(edge) * panels.surface->metresPerUnit);
      const DVec3& from = panels.surface->vertices[edge.from];
      const DVec3& to = panels.surface->vertices[edge.to];
      if (!panels.joined || from.x != to.x || from.z != to.z) edges_.push_back({from, to});
    }
    // Half of the leeway is kept for the seam, which has to close the crack that joining opens.
    const float leeway = std::max(tolerance::weldWithin(panel->bounds) - drift, 0.0F);
    if (panels.joined) drift += joinStraightRuns(edges_, firstEdge, leeway / 2);
    screens_.push_back({panel->slab, panel->bounds, firstEdge, static_cast<std::uint32_t>(edges_.size()) - firstEdge,
                        panel->area * squareMetres, drift, isWall(panel->slab)});
    hasWalls_ = hasWalls_ || isWall(panel->slab);
    if (panels.joined && std::abs(panel->slab.normal.y) > kLevelSine) levelArea_ += panel->area;
  }
  if (panels.joined) findOutsides(std::span(screens_).subspan(first));
  return {.first = first, .count = static_cast<std::uint32_t>(chosen.size()), .shared = !panels.joined};
}

bool Screens::isWorthwhile(const Panel& panel, const ObjectPanels& owner) const {
  if (panel.edgeCount > kMostScreenEdges) return false;
  if (!owner.joined) return panel.area * squareMetresPerUnit(owner) >= kLeastScreenArea;
  if (!isWall(panel.slab) && panel.bounds.max.y <= floorLevel_ + kLeastRoomUnder) return false;
  return panel.area >= kLeastScreenArea ||
         (isWall(panel.slab) && panel.bounds.size().y >= kLeastWallHeight && panel.sheetArea >= kLeastWallSheetArea);
}

}  // namespace sightline::zone
