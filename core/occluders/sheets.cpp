#include "core/occluders/sheets.h"

#include <algorithm>
#include <array>

#include "core/support/disjoint_sets.h"

namespace sightline {
namespace {

/// The test for convexity is quadratic, and the path that it opens pays only for short outlines.
constexpr std::size_t kMostConvexEdges = 12;

bool isConvex(const Surface& surface, const Panel& panel) {
  const std::span<const Edge> outline = surface.edgesOf(panel);
  if (!panel.flat || outline.size() < 3 || outline.size() > kMostConvexEdges) return false;
  const double tolerance = surface.roundingWithin(panel.bounds);
  std::array<DVec3, kMostConvexEdges> corners;
  for (std::size_t i = 0; i < outline.size(); ++i) corners[i] = surface.vertices[outline[i].from];
  return std::ranges::all_of(outline, [&](const Edge& edge) {
    const DVec3& from = surface.vertices[edge.from];
    const DVec3 inwards = glm::cross(panel.slab.normal, surface.vertices[edge.to] - from);
    double least = 0;
    for (std::size_t i = 0; i < outline.size(); ++i) least = std::min(least, glm::dot(inwards, corners[i] - from));
    const double squaredLength = glm::dot(inwards, inwards);
    return squaredLength > 0 && least * least <= tolerance * tolerance * squaredLength;
  });
}

std::vector<std::uint32_t> sheetsOf(const Surface& surface, const Seams& seams) {
  DisjointSets sets(surface.panels.size());
  for (std::size_t seam = 0; seam < seams.count(); ++seam)
    for (const std::uint32_t edge : seams.edgesOn(seam).subspan(1))
      sets.join(seams.panelOf(seams.edgesOn(seam).front()), seams.panelOf(edge));
  std::vector<std::uint32_t> sheets(surface.panels.size());
  for (std::uint32_t panel = 0; panel < sheets.size(); ++panel) sheets[panel] = sets.find(panel);
  return sheets;
}

}  // namespace

std::vector<std::uint32_t> classifyPanels(Surface& surface, const Seams& seams) {
  std::vector<std::uint32_t> sheets = sheetsOf(surface, seams);
  std::vector<float> areas(sheets.size());
  std::vector<std::uint32_t> sizes(sheets.size());
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    areas[sheets[i]] += surface.panels[i].area;
    ++sizes[sheets[i]];
  }
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    Panel& panel = surface.panels[i];
    panel.sheetArea = areas[sheets[i]];
    panel.alone = sizes[sheets[i]] == 1;
    panel.convex = isConvex(surface, panel);
  }
  return sheets;
}

}  // namespace sightline
