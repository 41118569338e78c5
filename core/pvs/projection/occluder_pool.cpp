#include "core/pvs/projection/occluder_pool.h"

namespace sightline {
namespace {

/// A solid with fewer faces casts nearly its whole shadow as one patch, and needs no slice.
constexpr std::uint32_t kLeastPanelsToSlice = 12;
/// A sheet this many times as wide as the cell casts a shadow that is worth drawing again on later planes.
constexpr float kLastingWidth = 2;
/// It is drawn again while it reaches beyond this share of the range's far end.
constexpr float kRedrawnFrom = 0.35F;

}  // namespace

OccluderPool::OccluderPool(const World& world, const CellSide& side)
    : scene_(world.scene()),
      occluders_(world.lazyOccluders()),
      side_(side),
      cellInScene_(Box{-side.halfSize(), side.halfSize()}.transformed(Transform(side.toScene()))),
      aboveFloor_(cellInScene_.min.y >= scene_.bounds.min.y) {}

Placement OccluderPool::placementOfMesh(ObjectId object) const {
  return {.object = object,
          .surface = &occluders_.meshOf(object)->surface,
          .toSide = side_.fromObject(scene_.object(object).transform),
          .slack = side_.slack() + occluders_.of(object).slack};
}

/// None if the vertex numbers have run out.
std::optional<Placement> OccluderPool::place(ObjectId object) {
  const ObjectPanels& source = occluders_.of(object);
  if (vertexCount_ + source.surface->vertices.size() > UINT32_MAX) return {};
  const auto unused = static_cast<std::uint32_t>(vertexCount_);
  if (!source.joined) {
    Placement placement = placementOfMesh(object);
    placement.vertexOffset = unused;
    vertexCount_ += source.surface->vertices.size();
    return placement;
  }
  const auto [offset, isNew] = offsetsOfJoined_.try_emplace(source.surface, unused);
  if (isNew) vertexCount_ += source.surface->vertices.size();
  return Placement{.object = object,
                   .surface = source.surface,
                   .toSide = side_.fromScene(),
                   .slack = side_.slack() + source.slack,
                   .lowestY = aboveFloor_ ? std::numeric_limits<float>::lowest() : scene_.bounds.min.y,
                   .vertexOffset = offset->second};
}

/// Whether a joined panel lies on the floor, or behind the near faces of its own shell.
bool OccluderPool::isNeedless(ObjectId object, const Panel& panel) const {
  if (!hasUseFor(panel.bounds)) return true;
  if (panel.outside == 0) return false;
  const double height = glm::dot(panel.slab.normal, side_.toScene()[3]);
  const bool facesAway = panel.outside > 0 ? height < panel.slab.low : height > panel.slab.high;
  return facesAway && !scene_.object(object).bounds.overlaps(cellInScene_);
}

bool OccluderPool::touchesCell(const Box& bounds) const {
  return bounds.overlaps({-side_.halfSize(), side_.halfSize()});
}

bool OccluderPool::touchesCell(const Placement& placement, const Panel& panel, const Box& bounds) const {
  if (!touchesCell(bounds)) return false;
  const Slab slab = panel.slab.transformed(placement.toSide).grown(2 * placement.slack);
  const double reach = glm::dot(glm::abs(slab.normal), DVec3(side_.halfSize()));
  return slab.low <= reach && slab.high >= -reach;
}

std::size_t OccluderPool::add(ObjectId object, float leastArea) {
  const ObjectPanels& source = occluders_.of(object);
  const std::optional<Placement> placement = place(object);
  if (!placement) return 0;
  const float squareMetres = source.surface->metresPerUnit * source.surface->metresPerUnit;
  const float cellWidth = 2 * largestComponent(side_.halfSize());
  for (const Panel& panel : source.panels) {
    if (panel.sheetArea * squareMetres < leastArea) break;
    if (panel.edgeCount == 0 || (source.joined && isNeedless(object, panel))) continue;
    const Box bounds = placement->boundsOf(panel);
    if (side_.reachablePart(bounds).empty() || touchesCell(*placement, panel, bounds)) continue;
    candidates_.push_back({&panel, static_cast<std::uint32_t>(placements_.size()), bounds, panel.area * squareMetres,
                           panel.sheetArea * squareMetres > kLastingWidth * kLastingWidth * cellWidth * cellWidth});
  }
  placements_.push_back(*placement);
  if (source.panels.size() >= kLeastPanelsToSlice) addSolids(object, leastArea);
  return occluders_.meshOf(object)->surface.edges.size();
}

void OccluderPool::addSolids(ObjectId object, float leastArea) {
  const MeshPanels& mesh = *occluders_.meshOf(object);
  for (const Solid& solid : mesh.solids) {
    const float scale = mesh.surface.metresPerUnit;
    if (mesh.surface.panels[solid.firstPanel].sheetArea * scale * scale < 4 * leastArea) break;
    if (solid.panelCount < kLeastPanelsToSlice) continue;
    const Placement placement = placementOfMesh(object);
    const Box bounds = solid.bounds.transformed(Transform(placement.toSide)).grown(placement.slack);
    if (!touchesCell(bounds)) solids_.push_back({&solid, object, bounds});
  }
}

std::optional<double> OccluderPool::bestPlaneFor(const DepthRange& range) const {
  const double nearest = std::max(range.near, side_.halfSize().z);
  double weights = 0;
  double nearness = 0;
  for (const Candidate& candidate : candidates_) {
    const Box part = range.clip(candidate.bounds);
    if (part.empty()) continue;
    const double own = 1 / std::max<double>(part.center().z, nearest);
    const double weight = std::min(candidate.area * own * own, 1.0);
    weights += weight;
    nearness += weight * own;
  }
  return weights > 0 ? std::optional(weights / nearness) : std::nullopt;
}

void OccluderPool::paint(const DepthRange& range, OccluderPainter& painter, DepthMap& map, DepthMap* convexOnly) {
  placed_.clear();
  std::vector<std::uint32_t> sources;
  for (std::uint32_t i = 0; i < candidates_.size(); ++i) {
    Candidate& candidate = candidates_[i];
    if (candidate.bounds.min.z > range.far) continue;
    if (map.isOpen(map.plane().pixelsViewing(candidate.bounds),
                   nearnessAt(std::max(candidate.bounds.min.z, range.near)))) {
      placed_.add(placements_[candidate.placement], *candidate.panel, candidate.bounds);
      sources.push_back(i);
    } else {
      candidate.panel = nullptr;
    }
  }
  painter.paint(placed_, range.near, map, convexOnly);
  paintSlices(painter, map);

  // Reprojection wears a shadow down at every plane. Drawing its panel again restores it, and keeps a wall that recedes
  // through several ranges in one piece.
  for (std::size_t i = 0; i < sources.size(); ++i) {
    Candidate& candidate = candidates_[sources[i]];
    const float spentBefore = range.far * (candidate.lasting ? kRedrawnFrom : 1);
    if (!painter.used(i) || candidate.bounds.max.z < spentBefore) candidate.panel = nullptr;
  }
  std::erase_if(candidates_, [](const Candidate& candidate) { return candidate.panel == nullptr; });
}

void OccluderPool::paintSlices(OccluderPainter& painter, DepthMap& map) {
  const auto z = static_cast<float>(map.plane().distance());
  const DepthRange plane{z, z};
  std::erase_if(solids_, [&](const CandidateSolid& candidate) { return candidate.bounds.max.z < z; });
  for (const auto& [solid, object, bounds] : solids_) {
    if (plane.clip(bounds).empty() || !map.mayShow(plane.clip(bounds))) continue;
    const Placement placement = placementOfMesh(object);
    slice_.clear();
    for (const Panel& panel : std::span(placement.surface->panels).subspan(solid->firstPanel, solid->panelCount)) {
      const Box panelBounds = placement.boundsOf(panel);
      if (!plane.clip(panelBounds).empty()) slice_.add(placement, panel, panelBounds);
    }
    painter.paintSlice(slice_, bounds, map);
  }
}

}  // namespace sightline
