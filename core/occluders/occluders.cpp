#include "core/occluders/occluders.h"

#include <algorithm>
#include <numeric>

#include "core/geometry/tolerance.h"
#include "core/occluders/weld.h"
#include "core/support/parallel.h"

namespace sightline {
namespace {

/// Joining copies an instance's panels, so a forest's trees are left out. These many edges may be copied in all.
constexpr std::size_t kJoinedInstanceEdges = 500'000;
constexpr float kLooseSheetArea = 1;  // square metres
constexpr float kFootingDepth = 30;   // metres
constexpr double kUprightSine = 1e-3;

float largestScale(const Transform& map) {
  return largestComponent(Vec3(glm::length(map[0]), glm::length(map[1]), glm::length(map[2])));
}

/// Moving objects hide nothing, and a transform that flattens a mesh leaves its panels without normals.
bool canOcclude(const Object& object) {
  const DTransform map(object.transform);
  return !object.moves && std::isnormal(glm::dot(map[0], glm::cross(map[1], map[2])));
}

/// All objects with a mesh of their own, and the instances of as many meshes as the budget allows, cheapest first.
std::vector<ObjectId> objectsToJoin(const Scene& scene, std::span<const MeshPanels> meshes) {
  std::vector<std::vector<ObjectId>> instances(meshes.size());
  for (std::size_t i = 0; i < scene.objects.size(); ++i)
    if (canOcclude(scene.objects[i])) instances[indexOf(scene.objects[i].mesh)].push_back(idAt<ObjectId>(i));
  const auto cost = [&](std::size_t mesh) {
    return instances[mesh].size() > 1 ? instances[mesh].size() * meshes[mesh].surface.edges.size() : 0;
  };
  std::vector<std::size_t> order(meshes.size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::stable_sort(order, {}, cost);

  std::vector<ObjectId> chosen;
  std::size_t spent = 0;
  for (const std::size_t mesh : order) {
    spent += cost(mesh);
    if (spent > kJoinedInstanceEdges) break;
    chosen.insert(chosen.end(), instances[mesh].begin(), instances[mesh].end());
  }
  std::ranges::sort(chosen);
  return chosen;
}

void appendPlaced(Surface& joined, const Surface& local, const Object& object) {
  const auto firstVertex = static_cast<std::uint32_t>(joined.vertices.size());
  for (const Vec3& vertex : local.vertices) joined.vertices.push_back(transformPoint(object.transform, vertex));
  const DTransform map(object.transform);
  const float scale = largestScale(object.transform);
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

/// Makes one edge of each two plumb ones that follow each other at the floor, leaving the other without length.
void dissolvePlumbJoints(const Surface& surface, std::span<Edge> edges, float floorLevel) {
  constexpr std::size_t kMostEdges = 24;  // the search is quadratic
  const auto isPlumb = [&](const Edge& edge) {
    const Vec3 along = surface.vertices[edge.to] - surface.vertices[edge.from];
    return along.x == 0 && along.z == 0 && along.y != 0;
  };
  for (Edge& first : edges.first(edges.size() <= kMostEdges ? edges.size() : 0)) {
    if (surface.vertices[first.to].y != floorLevel || !isPlumb(first)) continue;
    const auto next =
        std::ranges::find_if(edges, [&](const Edge& edge) { return edge.from == first.to && isPlumb(edge); });
    if (next != edges.end()) first.to = next->from = next->to;
  }
}

void extendWallsBelow(Surface& surface, float floorLevel) {
  const auto onFloor = [&](std::uint32_t vertex) {
    return surface.vertices[vertex].y - floorLevel <= surface.weldTolerance(surface.vertices[vertex]);
  };
  surface.rewriteOutlines([&](Panel& panel, std::span<const Edge> outline, std::vector<Edge>& edges) {
    const auto below = [&](std::uint32_t vertex) {
      const Vec3 point(surface.vertices[vertex].x, floorLevel - kFootingDepth, surface.vertices[vertex].z);
      surface.vertices.push_back(point);
      panel.slab.add(point);
      return static_cast<std::uint32_t>(surface.vertices.size()) - 1;
    };
    const std::size_t first = edges.size();
    const bool upright = std::abs(panel.slab.normal.y) <= kUprightSine;
    for (const Edge& edge : outline) {
      if (upright && onFloor(edge.from) && onFloor(edge.to)) {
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
  const std::vector<std::uint32_t> welded = weldVertices(surface);
  surface.rewriteOutlines([&](const Panel& /*panel*/, std::span<const Edge> outline, std::vector<Edge>& edges) {
    const std::size_t first = edges.size();
    for (const Edge& edge : outline) edges.push_back({welded[edge.from], welded[edge.to]});
    cancelOppositeEdges(edges, first);
  });
}

/// What is worked out once for a mesh, so that measuring an instance does not go through all its panels.
struct MeshSummary {
  float magnitude = 0;
  std::vector<float> areaFrom;  ///< of each panel and all later ones, which are in no larger sheets

  MeshSummary() = default;
  explicit MeshSummary(const Surface& local) : areaFrom(local.panels.size() + 1) {
    double area = 0;
    for (std::size_t i = local.panels.size(); i-- > 0;) {
      magnitude = std::max(magnitude, local.panels[i].bounds.magnitude());
      area += local.panels[i].area;
      areaFrom[i] = static_cast<float>(area);
    }
  }
};

/// Fills in the figures that follow from the panels.
void measure(ObjectPanels& occluder, const Object& object, const Surface& local, const MeshSummary& summary) {
  occluder.slack = tolerance::slack(object.bounds.magnitude() + summary.magnitude * local.metresPerUnit);
  if (occluder.joined) {
    for (const Panel& panel : occluder.panels) {
      occluder.area += panel.area;
      if (panel.sheetArea < kLooseSheetArea) occluder.looseArea += panel.area;
    }
    return;
  }
  const float squareMetres = largestScale(object.transform) * largestScale(object.transform);
  const auto firstLoose = std::ranges::partition_point(
      local.panels, [&](const Panel& panel) { return panel.sheetArea * squareMetres >= kLooseSheetArea; });
  occluder.area = summary.areaFrom.front() * squareMetres;
  occluder.looseArea = summary.areaFrom[firstLoose - local.panels.begin()] * squareMetres;
}

}  // namespace

Occluders::Occluders(const Scene& scene)
    : floorLevel_(scene.bounds.min.y), meshes_(scene.meshes.size()), objects_(scene.objects.size()) {
  std::vector<float> scales(scene.meshes.size());
  for (const Object& object : scene.objects) {
    float& scale = scales[indexOf(object.mesh)];
    if (canOcclude(object)) scale = std::max(scale, largestScale(object.transform));
  }
  std::vector<MeshSummary> summaries(meshes_.size());
  parallelFor(meshes_.size(), [&](std::size_t mesh) {
    if (std::isnormal(scales[mesh])) meshes_[mesh] = panelsOfMesh(scene, scene.meshes[mesh], scales[mesh]);
    summaries[mesh] = MeshSummary(meshes_[mesh].surface);
  });

  joinObjects(scene, objectsToJoin(scene, meshes_));
  parallelFor(objects_.size(), [&](std::size_t i) {
    const Object& object = scene.objects[i];
    if (!canOcclude(object)) return;
    const Surface& local = of(object.mesh).surface;
    if (!objects_[i].joined) objects_[i] = {.surface = &local, .panels = local.panels};
    measure(objects_[i], object, local, summaries[indexOf(object.mesh)]);
  });
}

void Occluders::joinObjects(const Scene& scene, std::span<const ObjectId> objects) {
  const auto total = [&](const auto& member) {
    std::size_t count = 0;
    for (const ObjectId id : objects) count += (of(scene.object(id).mesh).surface.*member).size();
    return count;
  };
  joined_.panels.reserve(total(&Surface::panels));
  joined_.edges.reserve(total(&Surface::edges));
  for (const ObjectId id : objects) appendPlaced(joined_, of(scene.object(id).mesh).surface, scene.object(id));
  extendWallsBelow(joined_, floorLevel_);
  weldOutlines(joined_);
  splitAtTJunctions(joined_, SeamsToSplit::OfLargePanels, floorLevel_);
  classifyPanels(joined_);

  std::size_t first = 0;
  for (const ObjectId id : objects) {
    const std::span panels = std::span(joined_.panels).subspan(first, of(scene.object(id).mesh).surface.panels.size());
    std::ranges::stable_sort(panels, std::greater(), &Panel::sheetArea);
    objects_[indexOf(id)] = {.surface = &joined_, .panels = panels, .joined = true};
    first += panels.size();
  }
}

}  // namespace sightline
