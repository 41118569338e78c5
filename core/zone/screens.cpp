#include "core/zone/screens.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/geometry/tolerance.h"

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

/// Joins the edges that follow each other in a straight line. None moves by more than the weld tolerance.
float appendOutline(const Panel& panel, const ObjectPanels& owner, std::vector<ScreenEdge>& edges) {
  const Surface& surface = *owner.surface;
  const std::size_t first = edges.size();
  for (const Edge& edge : surface.edgesOf(panel)) {
    const Vec3& from = surface.vertices[edge.from];
    const Vec3& to = surface.vertices[edge.to];
    if (!owner.joined || from.x != to.x || from.z != to.z) edges.push_back({from, to});
  }
  if (!owner.joined || edges.size() - first <= 2) return 0;
  const double tolerance = tolerance::weld(panel.bounds.magnitude());
  std::array<double, kMostScreenEdges> moved{};
  for (std::size_t i = first; i < edges.size(); ++i) {
    for (std::size_t j = i + 1; j < edges.size(); ++j) {
      const bool follows = edges[i].to == edges[j].from;
      if (!follows && edges[j].to != edges[i].from) continue;
      const ScreenEdge whole =
          follows ? ScreenEdge{edges[i].from, edges[j].to} : ScreenEdge{edges[j].from, edges[i].to};
      const DVec3 joint(follows ? edges[i].to : edges[i].from);
      const DVec3 before = joint - DVec3(whole.from);
      const DVec3 after = DVec3(whole.to) - joint;
      if (glm::dot(before, after) <= 0) continue;
      const double off = moved[i - first] + glm::length(glm::cross(before, after)) / glm::length(before + after);
      if (off > tolerance) continue;
      moved[i - first] = off;
      edges[i] = whole;
      edges[j] = edges.back();
      edges.pop_back();
      j = i;
    }
  }
  return static_cast<float>(std::ranges::max(moved));
}

/// Whether a level ray crosses the other walls an odd number of times, taking each wall to fill its box.
bool leavesEnclosure(std::span<const Screen> screens, const Screen& start, const DVec3& direction) {
  const DVec3 origin(start.bounds.center());
  bool isOdd = false;
  for (const Screen& screen : screens) {
    if (&screen == &start || !screen.isWall) continue;
    const double length =
        (screen.slab.low - glm::dot(screen.slab.normal, origin)) / glm::dot(screen.slab.normal, direction);
    const float margin = static_cast<float>(screen.slab.thickness()) + tolerance::slack(screen.bounds.magnitude());
    if (length > 0 && std::isfinite(length) && screen.bounds.grown(margin).contains(Vec3(origin + direction * length)))
      isOdd = !isOdd;
  }
  return isOdd;
}

/// A wrong guess costs only tightness, but three rays each way must agree.
std::int8_t outsideOfWall(std::span<const Screen> screens, const Screen& wall) {
  const DVec3 normal(wall.slab.normal.x, 0, wall.slab.normal.z);
  int vote = 0;
  for (const double lean : {-2.9, 0.13, 3.1}) {
    const DVec3 direction = normal + DVec3(normal.z, 0, -normal.x) * lean;
    vote += (leavesEnclosure(screens, wall, -direction) ? 1 : 0) - (leavesEnclosure(screens, wall, direction) ? 1 : 0);
  }
  return static_cast<std::int8_t>(vote / 3);
}

/// Sets `Screen::outside` for the walls that enclose something, and for a flat roof on top of them.
void findOutsides(std::span<Screen> screens) {
  float eaves = std::numeric_limits<float>::max();
  for (Screen& screen : screens) {
    if (screen.isWall) screen.outside = outsideOfWall(screens, screen);
    if (screen.outside != 0) eaves = screen.bounds.max.y;
  }
  for (Screen& screen : screens)
    if (!screen.isWall && screen.bounds.max.y == eaves) screen.outside = screen.slab.normal.y > 0 ? 1 : -1;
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
    const float drift = appendOutline(*panel, panels, edges_);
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
