#include "core/exact/opaque_triangles.h"

#include <algorithm>
#include <mutex>
#include <numeric>
#include <tuple>

#include "core/geometry/tolerance.h"

namespace sightline::exact {
namespace {

constexpr std::uint32_t kNoNeighbour = std::numeric_limits<std::uint32_t>::max();
/// Up to this many triangles are quicker to try one by one.
constexpr std::size_t kFewTriangles = 24;

/// For each vertex, the first at the same place. Files repeat vertices for normals and textures.
std::vector<std::uint32_t> firstAtSamePlace(const Mesh& mesh) {
  std::vector<std::uint32_t> order(mesh.positions.size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::sort(order, {}, [&](std::uint32_t vertex) {
    return std::tuple(mesh.positions[vertex].x, mesh.positions[vertex].y, mesh.positions[vertex].z, vertex);
  });
  std::vector<std::uint32_t> first(order.size());
  for (std::size_t at = 0; at < order.size(); ++at) {
    const bool repeats = at > 0 && mesh.positions[order[at]] == mesh.positions[order[at - 1]];
    first[order[at]] = repeats ? first[order[at - 1]] : order[at];
  }
  return first;
}

/// For each edge of each triangle, the same edge of another.
std::vector<std::uint32_t> twinEdges(std::span<const Triangle> triangles) {
  std::vector<std::pair<std::uint64_t, std::uint32_t>> edges(3 * triangles.size());
  for (std::uint32_t edge = 0; edge < edges.size(); ++edge) {
    const auto [low, high] = std::minmax(triangles[edge / 3][edge % 3], triangles[edge / 3][(edge + 1) % 3]);
    edges[edge] = {(std::uint64_t{low} << 32U) | high, edge};
  }
  std::ranges::sort(edges);
  std::vector<std::uint32_t> twins(edges.size(), kNoNeighbour);
  for (std::size_t first = 0, end = 0; first < edges.size(); first = end) {
    while (end < edges.size() && edges[end].first == edges[first].first) ++end;
    if (end - first != 2) continue;
    twins[edges[first].second] = edges[first + 1].second;
    twins[edges[first + 1].second] = edges[first].second;
  }
  return twins;
}

class SegmentTest {
 public:
  SegmentTest(const DVec3& from, const DVec3& to, double margin) : from_(from), along_(to - from), margin_(margin) {
    for (int axis = 0; axis < 3; ++axis) perUnit_[axis] = along_[axis] == 0 ? 1e200 : 1 / along_[axis];
  }

  bool nears(const DVec3& low, const DVec3& high) const {
    const DVec3 a = (low - margin_ - from_) * perUnit_;
    const DVec3 b = (high + margin_ - from_) * perUnit_;
    return std::max(largestComponent(glm::min(a, b)), 0.0) <= std::min(-largestComponent(-glm::max(a, b)), 1.0);
  }
  bool nears(const Box& box) const { return nears(box.min, box.max); }

  bool nears(const Corners& corners) const {
    const auto [a, b, c] = corners;
    if (!nears(glm::min(a, glm::min(b, c)), glm::max(a, glm::max(b, c)))) return false;
    bool left = false;
    bool right = false;
    for (std::size_t edge = 0; edge < 3; ++edge) {
      const DVec3 across = glm::cross(along_, corners[(edge + 1) % 3] - corners[edge]);
      const double side = glm::dot(across, corners[edge] - from_);
      if (side * side > margin_ * margin_ * glm::dot(across, across)) (side > 0 ? left : right) = true;
    }
    if (left && right) return false;
    const DVec3 normal = glm::cross(b - a, c - a);
    const double atStart = glm::dot(normal, from_ - a);
    const double atEnd = atStart + glm::dot(normal, along_);
    return atStart * atEnd <= 0 ||
           std::min(std::abs(atStart), std::abs(atEnd)) <= margin_ * glm::length(normal) * 0x1p-10;
  }

 private:
  DVec3 from_, along_, perUnit_{0};
  double margin_;
};

}  // namespace

struct OpaqueTriangles::Linked {
  std::vector<Triangle> triangles;
  std::vector<std::uint32_t> twins;
  BoxTree tree;  ///< empty where there are few triangles

  void fill(const Scene& scene, const Mesh& mesh) {
    const std::vector<std::uint32_t> first = firstAtSamePlace(mesh);
    for (const MeshPart& part : mesh.parts) {
      if (!scene.material(part.material).blocksSight()) continue;
      for (const auto& [a, b, c] : std::span(mesh.triangles).subspan(part.firstTriangle, part.triangleCount))
        std::ranges::sort(triangles.emplace_back(Triangle{first[a], first[b], first[c]}));
    }
    std::ranges::sort(triangles);
    triangles.erase(std::ranges::unique(triangles).begin(), triangles.end());
    std::erase_if(triangles,
                  [](const Triangle& corners) { return corners[0] == corners[1] || corners[1] == corners[2]; });
    twins = twinEdges(triangles);
    if (triangles.size() <= kFewTriangles) return;
    std::vector<Box> boxes(triangles.size());
    for (std::size_t index = 0; index < boxes.size(); ++index)
      for (const std::uint32_t vertex : triangles[index]) boxes[index].add(mesh.positions[vertex]);
    tree = BoxTree(boxes);
  }
};

struct OpaqueTriangles::Slot {
  std::once_flag filled;
  Linked linked;
};

OpaqueTriangles::OpaqueTriangles(const Scene& scene) : scene_(scene), slots_(scene.meshes.size()) {}
OpaqueTriangles::~OpaqueTriangles() = default;

const OpaqueTriangles::Linked& OpaqueTriangles::linkedOf(ObjectId object) const {
  Slot& slot = slots_[indexOf(scene_.object(object).mesh)];
  std::call_once(slot.filled, [&] { slot.linked.fill(scene_, scene_.meshOf(object)); });
  return slot.linked;
}

Corners OpaqueTriangles::cornersOf(const TriangleRef& triangle) const {
  const DTransform placing(scene_.object(triangle.object).transform);
  const std::vector<Vec3>& positions = scene_.meshOf(triangle.object).positions;
  const auto [a, b, c] = linkedOf(triangle.object).triangles[triangle.index];
  const auto placed = [&](std::uint32_t vertex) { return transformPoint(placing, DVec3(positions[vertex])); };
  return {placed(a), placed(b), placed(c)};
}

std::optional<OpaqueTriangles::Neighbour> OpaqueTriangles::neighbourOf(const TriangleRef& triangle,
                                                                       std::size_t edge) const {
  const std::uint32_t twin = linkedOf(triangle.object).twins[std::size_t{3} * triangle.index + edge];
  if (twin == kNoNeighbour) return std::nullopt;
  return Neighbour{{triangle.object, twin / 3}, (twin + 2) % 3};
}

bool OpaqueTriangles::forTrianglesNear(const DVec3& from, const DVec3& to, double margin,
                                       const std::function<bool(const TriangleRef&)>& visit) const {
  const SegmentTest segment(from, to, margin);
  // The boxes were worked out in floats.
  const SegmentTest roughly(from, to, margin + tolerance::slack(scene_.bounds.magnitude()));
  bool goesOn = true;
  const auto nearsObject = [&](const Box& box) { return goesOn && roughly.nears(box); };
  scene_.tree.search(nearsObject, [&](std::uint32_t item) {
    const auto object = idAt<ObjectId>(item);
    const auto tryTriangle = [&](std::uint32_t index) {
      if (goesOn && segment.nears(cornersOf({object, index}))) goesOn = visit({object, index});
    };
    const Linked& linked = linkedOf(object);
    const Transform& placing = scene_.object(object).transform;
    if (linked.tree.nodes().empty())
      for (std::uint32_t index = 0; index < linked.triangles.size(); ++index) tryTriangle(index);
    linked.tree.search([&](const Box& box) { return nearsObject(box.transformed(placing)); }, tryTriangle);
  });
  return goesOn;
}

}  // namespace sightline::exact
