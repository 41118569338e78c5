#include "core/scene/mesh_editing.h"

#include <algorithm>

namespace sightline {
namespace {

/// For triangles that use much of the range from `low` to `high`.
std::vector<std::uint32_t> renumberByTable(std::span<Triangle> triangles, std::uint32_t low, std::uint32_t high) {
  std::vector<std::uint32_t> table(high - low + 1);
  for (const Triangle& triangle : triangles)
    for (const std::uint32_t vertex : triangle) table[vertex - low] = 1;
  std::vector<std::uint32_t> used;
  for (std::uint32_t i = 0; i < table.size(); ++i) {
    if (table[i] == 0) continue;
    table[i] = static_cast<std::uint32_t>(used.size());
    used.push_back(low + i);
  }
  for (Triangle& triangle : triangles)
    for (std::uint32_t& vertex : triangle) vertex = table[vertex - low];
  return used;
}

std::vector<std::uint32_t> renumberBySorting(std::span<Triangle> triangles) {
  std::vector<std::uint32_t> used;
  for (const Triangle& triangle : triangles) used.insert(used.end(), triangle.begin(), triangle.end());
  std::ranges::sort(used);
  used.erase(std::ranges::unique(used).begin(), used.end());
  for (Triangle& triangle : triangles)
    for (std::uint32_t& vertex : triangle)
      vertex = static_cast<std::uint32_t>(std::ranges::lower_bound(used, vertex) - used.begin());
  return used;
}

template <class Value>
std::vector<Value> gathered(const std::vector<Value>& values, std::span<const std::uint32_t> indices) {
  std::vector<Value> chosen(values.empty() ? 0 : indices.size());
  for (std::size_t i = 0; i < chosen.size(); ++i) chosen[i] = values[indices[i]];
  return chosen;
}

template <class Value>
void appendFilled(std::vector<Value>& values, std::size_t count, const std::vector<Value>& more, std::size_t moreCount,
                  const Value& filler) {
  if (values.empty() && more.empty()) return;
  values.resize(count, filler);
  values.insert(values.end(), more.begin(), more.end());
  values.resize(count + moreCount, filler);
}

}  // namespace

Box boundsOf(const Mesh& mesh, const Transform& transform) {
  Box bounds;
  for (const Vec3& position : mesh.positions) bounds.add(placedPoint(transform, position));
  return bounds;
}

std::vector<Box> boundsOf(std::span<const Mesh> meshes) {
  std::vector<Box> bounds;
  bounds.reserve(meshes.size());
  for (const Mesh& mesh : meshes) bounds.push_back(boundsOf(mesh));
  return bounds;
}

std::vector<std::uint32_t> renumberVertices(std::span<Triangle> triangles) {
  if (triangles.empty()) return {};
  std::uint32_t low = triangles[0][0];
  std::uint32_t high = low;
  for (const auto& [a, b, c] : triangles) {
    low = std::min({low, a, b, c});
    high = std::max({high, a, b, c});
  }
  const bool dense = high - low < 32 * triangles.size();
  return dense ? renumberByTable(triangles, low, high) : renumberBySorting(triangles);
}

MaterialId materialOf(const Mesh& mesh, std::size_t triangle) {
  return std::prev(std::ranges::upper_bound(mesh.parts, triangle, {}, &MeshPart::firstTriangle))->material;
}

Mesh subMesh(const Mesh& mesh, std::span<const std::uint32_t> triangles) {
  Mesh result;
  result.triangles.reserve(triangles.size());
  for (const std::uint32_t triangle : triangles) {
    result.triangles.push_back(mesh.triangles[triangle]);
    closePart(result, materialOf(mesh, triangle));
  }
  const std::vector<std::uint32_t> vertices = renumberVertices(result.triangles);
  result.positions = gathered(mesh.positions, vertices);
  result.normals = gathered(mesh.normals, vertices);
  result.uvs = gathered(mesh.uvs, vertices);
  result.colors = gathered(mesh.colors, vertices);
  return result;
}

void closePart(Mesh& mesh, MaterialId material) {
  const std::uint32_t first =
      mesh.parts.empty() ? 0 : mesh.parts.back().firstTriangle + mesh.parts.back().triangleCount;
  const auto count = static_cast<std::uint32_t>(mesh.triangles.size()) - first;
  if (!mesh.parts.empty() && mesh.parts.back().material == material)
    mesh.parts.back().triangleCount += count;
  else if (count > 0)
    mesh.parts.push_back({first, count, material});
}

void appendMesh(Mesh& mesh, Mesh more) {
  if (more.triangles.empty()) return;
  if (mesh.triangles.empty()) {
    mesh = std::move(more);
    return;
  }
  const auto count = static_cast<std::uint32_t>(mesh.positions.size());
  if (more.normals.empty()) mesh.normals.clear();
  if (!mesh.normals.empty()) mesh.normals.insert(mesh.normals.end(), more.normals.begin(), more.normals.end());
  appendFilled(mesh.uvs, count, more.uvs, more.positions.size(), Vec2(0));
  appendFilled(mesh.colors, count, more.colors, more.positions.size(), Rgba8{255, 255, 255, 255});
  mesh.positions.insert(mesh.positions.end(), more.positions.begin(), more.positions.end());
  for (const MeshPart& part : more.parts) {
    for (const auto& [a, b, c] : std::span(more.triangles).subspan(part.firstTriangle, part.triangleCount))
      mesh.triangles.push_back({a + count, b + count, c + count});
    closePart(mesh, part.material);
  }
}

}  // namespace sightline
