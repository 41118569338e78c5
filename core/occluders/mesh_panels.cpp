#include "core/occluders/mesh_panels.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "core/occluders/panel_merging.h"
#include "core/occluders/sheets.h"
#include "core/occluders/t_junctions.h"
#include "core/occluders/weld.h"

namespace sightline {
namespace {

Triangle inOrder(std::uint32_t a, std::uint32_t b, std::uint32_t c) {
  const std::uint32_t low = std::min(a, b);
  const std::uint32_t high = std::max(a, b);
  return {std::min(low, c), std::max(low, std::min(high, c)), std::max(high, c)};
}

std::vector<Edge> edgesOfTriangles(const Mesh& mesh) {
  std::vector<Edge> edges;
  edges.reserve(3 * mesh.triangles.size());
  for (const auto& [a, b, c] : mesh.triangles) edges.insert(edges.end(), {{a, b}, {b, c}, {c, a}});
  return edges;
}

/// Each opaque triangle once, however often and whichever way round the mesh holds it.
std::vector<Triangle> distinctOpaqueTriangles(const Scene& scene, const Mesh& mesh,
                                              std::span<const std::uint32_t> welded) {
  std::vector<Triangle> triangles;
  triangles.reserve(mesh.triangles.size());
  for (const MeshPart& part : mesh.parts) {
    if (!scene.material(part.material).blocksSight()) continue;
    for (const auto& [a, b, c] : std::span(mesh.triangles).subspan(part.firstTriangle, part.triangleCount))
      triangles.push_back(inOrder(welded[a], welded[b], welded[c]));
  }
  std::ranges::sort(triangles, {}, [](const Triangle& t) { return std::pair(Edge{t[0], t[1]}.key(), t[2]); });
  triangles.erase(std::ranges::unique(triangles).begin(), triangles.end());
  return triangles;
}

/// A triangle as thin as rounding has no usable normal. Leaving it out makes a T-junction, which is mended next.
void addUnlessDegenerate(Surface& surface, const Triangle& triangle) {
  const auto [a, b, c] = triangle;
  Box bounds;
  for (const std::uint32_t corner : triangle) bounds.add(surface.vertices[corner]);
  const DVec3& first = surface.vertices[a];
  const DVec3 across = glm::cross(surface.vertices[b] - first, surface.vertices[c] - first);
  const double twiceArea = glm::length(across);
  const auto isThinnerThan = [&](float width) { return twiceArea <= 0.5 * largestComponent(bounds.size()) * width; };
  if (isThinnerThan(surface.roundingWithin(bounds)) &&
      isThinnerThan(std::min({surface.leewayOf({a, b}), surface.leewayOf({b, c}), surface.leewayOf({c, a})})))
    return;

  const DVec3 normal = across / twiceArea;
  surface.panels.push_back({.slab = {normal, glm::dot(normal, first), glm::dot(normal, first)},
                            .bounds = bounds,
                            .firstEdge = static_cast<std::uint32_t>(surface.edges.size()),
                            .edgeCount = 3,
                            .area = static_cast<float>(twiceArea / 2)});
  surface.edges.insert(surface.edges.end(), {{a, b}, {b, c}, {c, a}});
}

void dropUnusedVertices(Surface& surface) {
  constexpr std::uint32_t kUnused = std::numeric_limits<std::uint32_t>::max();
  std::vector<std::uint32_t> newIndices(surface.vertices.size(), kUnused);
  Surface used;
  for (Edge& edge : surface.edges) {
    for (std::uint32_t* end : {&edge.from, &edge.to}) {
      if (newIndices[*end] == kUnused) newIndices[*end] = used.addVertex(surface.vertices[*end], surface.drifts[*end]);
      *end = newIndices[*end];
    }
  }
  surface.vertices = std::move(used.vertices);
  surface.drifts = std::move(used.drifts);
}

/// Puts each sheet's panels together, the largest sheet first, and lists the sheets that are closed.
std::vector<Solid> orderBySheet(Surface& surface, const Seams& seams, std::span<const std::uint32_t> sheets) {
  std::vector<bool> isOpen(sheets.size());
  for (std::size_t seam = 0; seam < seams.count(); ++seam)
    if (seams.edgesOn(seam).size() % 2 != 0) isOpen[sheets[seams.panelOf(seams.edgesOn(seam).front())]] = true;

  std::vector<std::uint32_t> order(sheets.size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::sort(order, {}, [&](std::uint32_t i) { return std::tuple(-surface.panels[i].sheetArea, sheets[i], i); });

  std::vector<Panel> ordered;
  ordered.reserve(order.size());
  std::vector<Solid> solids;
  for (const std::uint32_t index : order) {
    if (!isOpen[sheets[index]]) {
      if (sheets[index] == index) solids.push_back({.firstPanel = static_cast<std::uint32_t>(ordered.size())});
      ++solids.back().panelCount;
      solids.back().bounds.add(surface.panels[index].bounds);
    }
    ordered.push_back(surface.panels[index]);
  }
  surface.panels = std::move(ordered);
  return solids;
}

}  // namespace

MeshPanels panelsOfMesh(const Scene& scene, const Mesh& mesh, float metresPerUnit, const DTransform& placement) {
  Surface surface{.vertices = {mesh.positions.begin(), mesh.positions.end()},
                  .drifts = std::vector<float>(mesh.positions.size()),
                  .metresPerUnit = metresPerUnit,
                  .placement = placement};
  const std::vector<std::uint32_t> welded = weldVertices(surface, edgesOfTriangles(mesh));
  surface.panels.reserve(mesh.triangles.size());
  surface.edges.reserve(3 * mesh.triangles.size());
  for (const Triangle& triangle : distinctOpaqueTriangles(scene, mesh, welded)) addUnlessDegenerate(surface, triangle);
  mergeCoplanarPanels(surface, splitAtTJunctions(surface, SeamsToSplit::Open));
  absorbRelief(surface);
  dropUnusedVertices(surface);
  surface.edges.shrink_to_fit();
  const Seams seams(surface);
  std::vector<Solid> solids = orderBySheet(surface, seams, classifyPanels(surface, seams));
  float magnitude = 0;
  for (const Panel& panel : surface.panels) magnitude = std::max(magnitude, panel.bounds.magnitude());
  return {std::move(surface), std::move(solids), magnitude};
}

}  // namespace sightline
