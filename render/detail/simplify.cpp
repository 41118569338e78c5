#include "render/detail/simplify.h"

#include <meshoptimizer.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/scene/mesh_editing.h"

namespace sightline {
namespace {

constexpr std::size_t kFewestTrianglesToSimplify = 48;
constexpr std::uint32_t kNoTwin = ~0U;
/// Vertex colours that differ by less than this, after gamma, count as one.
constexpr float kShadeStep = 0.12F;

Vec4 shadeOf(const Mesh& mesh, std::uint32_t vertex) {
  if (mesh.colors.empty()) return Vec4(1);
  const auto [r, g, b, a] = mesh.colors[vertex];
  return glm::sqrt(Vec4(r, g, b, a) / 255.0F);
}

/// The weights of the corners at the point of the triangle that is nearest to `point`.
Vec3 nearestWeights(const std::array<Vec3, 3>& corners, const Vec3& point) {
  const Vec3 normal = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
  Vec3 inPlane(0);
  Vec3 onSide(1, 0, 0);
  float nearest = std::numeric_limits<float>::infinity();
  for (int from = 0; from < 3; ++from) {
    const int to = (from + 1) % 3;
    const Vec3 side = corners[to] - corners[from];
    const Vec3 offset = point - corners[from];
    inPlane[(from + 2) % 3] = glm::dot(glm::cross(side, offset), normal) / glm::dot(normal, normal);
    const float along = std::clamp(glm::dot(offset, side) / glm::dot(side, side), 0.0F, 1.0F);
    if (const float distance = glm::distance(offset, side * along); distance < nearest) {
      nearest = distance;
      onSide = Vec3(0);
      onSide[from] = 1 - along;
      onSide[to] = along;
    }
  }
  return glm::all(glm::greaterThanEqual(inPlane, Vec3(0))) ? inPlane : onSide;
}

/// Measures how far a simplified mesh has moved from the original. meshoptimizer's own figure is a mean over planes,
/// and knows nothing of textures.
class ErrorGauge {
 public:
  ErrorGauge(const Scene& scene, const Mesh& original, const Mesh& simplified)
      : scene_(scene), original_(original), simplified_(simplified) {
    std::vector<Box> boxes(simplified.triangles.size());
    for (std::size_t i = 0; i < boxes.size(); ++i)
      for (const Vec3& corner : simplified.corners(i)) boxes[i].add(corner);
    tree_ = BoxTree(boxes);
  }

  /// Gives up with infinity beyond `limit`.
  float measure(float least, float limit) {
    float worst = std::max(least, limit / 1024);
    for (const MeshPart& part : original_.parts) {
      std::vector<Triangle> triangles(original_.triangles.begin() + part.firstTriangle,
                                      original_.triangles.begin() + part.firstTriangle + part.triangleCount);
      for (const std::uint32_t vertex : renumberVertices(triangles)) {
        while (!hasMatchWithin(vertex, part.material, worst)) {
          worst *= 1.15F;
          if (worst > limit) return std::numeric_limits<float>::infinity();
        }
      }
    }
    return worst;
  }

 private:
  bool hasMatchWithin(std::uint32_t vertex, MaterialId material, float reach) {
    bool found = matches(vertex, material, latest_, reach);
    tree_.search([&](const Box& box) { return !found && box.distanceTo(original_.positions[vertex]) <= reach; },
                 [&](std::uint32_t triangle) { found = matches(vertex, material, latest_ = triangle, reach); });
    return found;
  }

  bool matches(std::uint32_t vertex, MaterialId material, std::uint32_t triangle, float reach) const {
    const std::array<Vec3, 3> corners = simplified_.corners(triangle);
    const Vec3 weights = nearestWeights(corners, original_.positions[vertex]);
    const auto blend = [&](const auto& valueAt) {
      const auto [a, b, c] = simplified_.triangles[triangle];
      return valueAt(a) * weights.x + valueAt(b) * weights.y + valueAt(c) * weights.z;
    };
    const float distance =
        glm::distance(blend([&](std::uint32_t i) { return simplified_.positions[i]; }), original_.positions[vertex]);
    if (!(distance <= reach) || materialOf(simplified_, triangle) != material) return false;
    const Vec4 shade = blend([&](std::uint32_t i) { return shadeOf(simplified_, i); });
    if (glm::any(glm::greaterThan(glm::abs(shade - shadeOf(original_, vertex)), Vec4(1.5F * kShadeStep)))) return false;
    if (original_.uvs.empty() || !scene_.material(material).texture) return true;

    const auto uvAt = [&](std::uint32_t i) { return simplified_.uvs[i]; };
    const auto [a, b, c] = simplified_.triangles[triangle];
    const float uvLength = glm::distance(uvAt(a), uvAt(b)) + glm::distance(uvAt(a), uvAt(c));
    const float length = glm::distance(corners[0], corners[1]) + glm::distance(corners[0], corners[2]);
    constexpr float kUvRounding = 1e-5F;
    return glm::distance(blend(uvAt), original_.uvs[vertex]) <= reach * uvLength / length + kUvRounding;
  }

  const Scene& scene_;
  const Mesh& original_;
  const Mesh& simplified_;
  BoxTree tree_;
  std::uint32_t latest_ = 0;  ///< the next vertex is likely to match it too
};

/// The mesh as meshoptimizer should see it. That keeps the seams between vertices that share a position, so there is
/// one wherever the material, the shade or the texture's chart changes, and none where only the normal does.
class SeamedMesh {
 public:
  explicit SeamedMesh(const Mesh& mesh) : mesh_(mesh), nextTwin_(mesh.positions.size(), kNoTwin) {
    const std::vector<std::uint32_t> firstTwins = linkTwins();
    std::vector<Wedge> corners;
    for (std::uint32_t part = 0; part < mesh.parts.size(); ++part) {
      const auto [first, count, material] = mesh.parts[part];
      for (const Triangle& triangle : std::span(mesh.triangles).subspan(first, count))
        for (const std::uint32_t vertex : triangle)
          corners.push_back({firstTwins[vertex], material, shadeClassOf(triangle)});
    }
    indices_.resize(corners.size());
    wedges_.resize(meshopt_generateVertexRemap(indices_.data(), nullptr, corners.size(), corners.data(), corners.size(),
                                               sizeof(Wedge)));
    meshopt_remapVertexBuffer(wedges_.data(), corners.data(), corners.size(), sizeof(Wedge), indices_.data());
    for (const Wedge& wedge : wedges_) positions_.push_back(mesh.positions[wedge.vertex]);
  }

  std::size_t triangles() const { return indices_.size() / 3; }

  /// Aims at a third of the triangles.
  void collapse(float greatestError) {
    const float scale = meshopt_simplifyScale(&positions_[0].x, positions_.size(), sizeof(Vec3));
    std::vector<std::uint32_t> fewer(indices_.size());
    fewer.resize(meshopt_simplify(fewer.data(), indices_.data(), indices_.size(), &positions_[0].x, positions_.size(),
                                  sizeof(Vec3), triangles() / 3 * 3, greatestError / scale, meshopt_SimplifyLockBorder,
                                  nullptr));
    indices_ = std::move(fewer);
  }

  Mesh mesh() const {
    Mesh whole{mesh_.positions, mesh_.normals, mesh_.uvs, mesh_.colors};
    for (std::size_t first = 0; first < indices_.size(); first += 3) {
      const MaterialId material = wedges_[indices_[first]].material;
      whole.triangles.push_back(triangleAt(first));
      if (first + 3 == indices_.size() || wedges_[indices_[first + 3]].material != material) closePart(whole, material);
    }
    std::vector<std::uint32_t> all(whole.triangles.size());
    std::iota(all.begin(), all.end(), 0U);
    return subMesh(whole, all);
  }

 private:
  struct Wedge {
    std::uint32_t vertex;
    MaterialId material;
    std::uint32_t shadeClass;
  };

  /// Twins differ in their normals at most. Returns the head of each vertex's list of them.
  std::vector<std::uint32_t> linkTwins() {
    std::vector<meshopt_Stream> streams{{mesh_.positions.data(), sizeof(Vec3), sizeof(Vec3)}};
    if (!mesh_.uvs.empty()) streams.push_back({mesh_.uvs.data(), sizeof(Vec2), sizeof(Vec2)});
    if (!mesh_.colors.empty()) streams.push_back({mesh_.colors.data(), sizeof(Rgba8), sizeof(Rgba8)});
    std::vector<std::uint32_t> kinds(mesh_.positions.size());
    meshopt_generateVertexRemapMulti(kinds.data(), mesh_.triangles.front().data(), 3 * mesh_.triangles.size(),
                                     kinds.size(), streams.data(), streams.size());
    std::vector<std::uint32_t> heads(kinds.size(), kNoTwin);
    const auto isUsed = [&](std::uint32_t vertex) { return kinds[vertex] < heads.size(); };
    for (std::uint32_t vertex = 0; vertex < kinds.size(); ++vertex)
      if (isUsed(vertex)) nextTwin_[vertex] = std::exchange(heads[kinds[vertex]], vertex);
    for (std::uint32_t vertex = 0; vertex < kinds.size(); ++vertex)
      if (isUsed(vertex)) kinds[vertex] = heads[kinds[vertex]];
    return kinds;
  }

  std::uint32_t shadeClassOf(const Triangle& triangle) const {
    const Vec4 sum = shadeOf(mesh_, triangle[0]) + shadeOf(mesh_, triangle[1]) + shadeOf(mesh_, triangle[2]);
    const glm::uvec4 steps(sum / (3 * kShadeStep));
    return steps.r | steps.g << 8U | steps.b << 16U | steps.a << 24U;
  }

  /// Each corner gets the twin whose normal suits the new triangle best, which keeps sharp edges sharp.
  Triangle triangleAt(std::size_t first) const {
    constexpr int kMostTwinsToTry = 16;
    Triangle triangle{};
    for (std::size_t i = 0; i < 3; ++i) triangle[i] = wedges_[indices_[first + i]].vertex;
    if (mesh_.normals.empty()) return triangle;
    const std::vector<Vec3>& at = mesh_.positions;
    const Vec3 face = glm::cross(at[triangle[1]] - at[triangle[0]], at[triangle[2]] - at[triangle[0]]);
    const auto fit = [&](std::uint32_t vertex) { return std::abs(glm::dot(mesh_.normals[vertex], face)); };
    for (std::uint32_t& corner : triangle) {
      std::uint32_t twin = nextTwin_[corner];
      for (int tried = 0; twin != kNoTwin && tried < kMostTwinsToTry; twin = nextTwin_[twin], ++tried)
        if (fit(twin) > fit(corner)) corner = twin;
    }
    return triangle;
  }

  const Mesh& mesh_;
  std::vector<std::uint32_t> nextTwin_;
  std::vector<Wedge> wedges_;
  std::vector<Vec3> positions_;  ///< of the wedges
  std::vector<std::uint32_t> indices_;
};

}  // namespace

std::vector<SimplifiedMesh> simplify(const Scene& scene, const Mesh& mesh, float greatestError) {
  std::vector<SimplifiedMesh> levels;
  if (mesh.triangles.size() < kFewestTrianglesToSimplify || !(greatestError > 0)) return levels;
  SeamedMesh seamed(mesh);
  while (seamed.triangles() >= kFewestTrianglesToSimplify) {
    const std::size_t before = seamed.triangles();
    seamed.collapse(greatestError / 4);  // its estimate is often this much too low
    if (seamed.triangles() == 0 || 10 * seamed.triangles() > 7 * before) break;
    Mesh simpler = seamed.mesh();
    const float error =
        ErrorGauge(scene, mesh, simpler).measure(levels.empty() ? 0 : levels.back().error, greatestError);
    if (error > greatestError) break;
    levels.push_back({error, std::move(simpler)});
  }
  return levels;
}

}  // namespace sightline
