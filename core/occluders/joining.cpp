#include "core/occluders/joining.h"

#include <algorithm>

#include "core/occluders/sheets.h"
#include "core/occluders/shells.h"
#include "core/occluders/t_junctions.h"
#include "core/occluders/weld.h"

namespace sightline {
namespace {

constexpr float kFootingDepth = 30;  // metres
constexpr double kUprightSine = 1e-3;

/// Rounds to a thousandth of the least weld, so that a plumb edge stays exactly plumb after a quarter turn.
DVec3 withoutNoise(const DVec3& point) { return glm::floor(point * 0x1p32 + 0.5) * 0x1p-32; }

void appendPlaced(Surface& joined, const Surface& local, const Object& object) {
  const auto firstVertex = static_cast<std::uint32_t>(joined.vertices.size());
  const DTransform map(object.transform);
  const float scale = largestScale(object.transform);
  for (std::size_t i = 0; i < local.vertices.size(); ++i)
    joined.addVertex(withoutNoise(transformPoint(map, local.vertices[i])), local.drifts[i] * scale);
  for (const Panel& panel : local.panels) {
    Panel& placed = joined.panels.emplace_back(panel);
    placed.slab = panel.slab.transformed(map);
    placed.area = panel.area * scale * scale;
    placed.firstEdge = static_cast<std::uint32_t>(joined.edges.size());
    placed.bounds = panel.flat ? Box{} : panel.bounds.transformed(object.transform).intersection(object.bounds);
    for (const Edge& edge : local.edgesOf(panel)) {
      joined.edges.push_back({firstVertex + edge.from, firstVertex + edge.to});
      placed.bounds.add(joined.vertices[firstVertex + edge.from]);
    }
  }
}

bool liesOnFloor(const Surface& surface, const Edge& edge, float floorLevel) {
  const double height = std::max(surface.vertices[edge.from].y, surface.vertices[edge.to].y) - floorLevel;
  return height <= 0 || height <= surface.leewayOf(edge);
}

/// Makes one edge of each two plumb ones that follow each other at the floor, leaving the other without length.
void dissolvePlumbJoints(const Surface& surface, std::span<Edge> edges, float floorLevel) {
  constexpr std::size_t kMostEdges = 24;  // the search is quadratic
  const auto isPlumb = [&](const Edge& edge) {
    const DVec3 along = surface.vertices[edge.to] - surface.vertices[edge.from];
    return along.x == 0 && along.z == 0 && along.y != 0;
  };
  for (Edge& first : edges.first(edges.size() <= kMostEdges ? edges.size() : 0)) {
    if (!isPlumb(first) || !liesOnFloor(surface, {first.to, first.to}, floorLevel)) continue;
    const auto next =
        std::ranges::find_if(edges, [&](const Edge& edge) { return edge.from == first.to && isPlumb(edge); });
    if (next != edges.end()) first.to = next->from = next->to;
  }
}

void extendWallsBelow(Surface& surface, float floorLevel) {
  surface.rewriteOutlines([&](Panel& panel, std::span<const Edge> outline, std::vector<Edge>& edges) {
    const auto below = [&](std::uint32_t vertex) {
      const DVec3 point(surface.vertices[vertex].x, floorLevel - kFootingDepth, surface.vertices[vertex].z);
      panel.slab.add(point);
      return surface.addVertex(point, surface.drifts[vertex]);
    };
    const std::size_t first = edges.size();
    const bool upright = std::abs(panel.slab.normal.y) <= kUprightSine;
    for (const Edge& edge : outline) {
      if (upright && liesOnFloor(surface, edge, floorLevel)) {
        const Edge foot{below(edge.from), below(edge.to)};
        edges.insert(edges.end(), {{edge.from, foot.from}, foot, {foot.to, edge.to}});
      } else {
        edges.push_back(edge);
      }
    }
    if (edges.size() - first > outline.size())
      dissolvePlumbJoints(surface, std::span(edges).subspan(first), floorLevel);
    panel.flat = panel.flat && panel.slab.thickness() <= tolerance::slack(panel.bounds.magnitude()) / 2;
  });
}

void weldOutlines(Surface& surface) {
  const std::vector<std::uint32_t> welded = weldVertices(surface, surface.edges);
  surface.rewriteOutlines([&](const Panel& /*panel*/, std::span<const Edge> outline, std::vector<Edge>& edges) {
    const std::size_t first = edges.size();
    for (const Edge& edge : outline) edges.push_back({welded[edge.from], welded[edge.to]});
    cancelOppositeEdges(edges, first);
  });
}

Surface placedTogether(const Scene& scene, std::span<const ObjectId> objects,
                       std::span<const MeshPanels* const> meshes) {
  const auto total = [&](const auto& member) {
    std::size_t count = 0;
    for (const MeshPanels* mesh : meshes) count += (mesh->surface.*member).size();
    return count;
  };
  Surface placed;
  placed.vertices.reserve(total(&Surface::vertices));
  placed.drifts.reserve(total(&Surface::drifts));
  placed.edges.reserve(total(&Surface::edges));
  placed.panels.reserve(total(&Surface::panels));
  for (std::size_t i = 0; i < objects.size(); ++i) appendPlaced(placed, meshes[i]->surface, scene.object(objects[i]));
  return placed;
}

ObjectPanels partOf(const Surface& joined, std::span<Panel> panels, float slack) {
  if (!std::ranges::is_sorted(panels, std::greater(), &Panel::sheetArea))
    std::ranges::stable_sort(panels, std::greater(), &Panel::sheetArea);
  ObjectPanels part{.surface = &joined, .panels = panels, .joined = true, .slack = slack};
  for (const Panel& panel : panels) {
    part.area += panel.area;
    if (panel.sheetArea < kLooseSheetArea) part.looseArea += panel.area;
  }
  return part;
}

}  // namespace

std::vector<ObjectPanels> joinObjects(const Scene& scene, std::span<const ObjectId> objects,
                                      std::span<const MeshPanels* const> meshes, Surface& joined) {
  const float floorLevel = scene.bounds.min.y;
  joined = placedTogether(scene, objects, meshes);
  extendWallsBelow(joined, floorLevel);
  weldOutlines(joined);
  const Seams seams = splitAtTJunctions(joined, SeamsToSplit::OfLargePanels, floorLevel);
  classifyPanels(joined, seams);

  std::vector<ObjectPanels> parts;
  parts.reserve(objects.size());
  std::size_t first = 0;
  for (std::size_t i = 0; i < objects.size(); ++i) {
    const std::span panels = std::span(joined.panels).subspan(first, meshes[i]->surface.panels.size());
    markShell(joined, seams, panels, floorLevel);
    parts.push_back(partOf(joined, panels, slackOfPanels(scene.object(objects[i]), *meshes[i])));
    first += panels.size();
  }
  return parts;
}

}  // namespace sightline
