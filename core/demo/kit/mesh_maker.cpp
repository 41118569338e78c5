#include "core/demo/kit/mesh_maker.h"

#include <algorithm>
#include <bit>

namespace sightline::demo {
namespace {

Rgba8 packed(const Color& color) {
  const Vec3 level = glm::clamp(color * 255.0F + 0.5F, 0.0F, 255.0F);
  return {static_cast<std::uint8_t>(level.r), static_cast<std::uint8_t>(level.g), static_cast<std::uint8_t>(level.b),
          255};
}

/// Two unit vectors across a direction, of which the first is level.
std::array<Vec3, 2> axesAcross(const Vec3& direction) {
  const Vec3 normal = glm::normalize(direction);
  const Vec2 slope = flattened(normal);
  const Vec3 level = glm::length(slope) > 0.01F ? lifted(glm::normalize(inwardOf(slope))) : Vec3(1, 0, 0);
  return {level, glm::cross(normal, level)};
}

std::vector<Vec3> smoothNormals(const Mesh& mesh) {
  std::vector<Vec3> normals(mesh.positions.size(), Vec3(0));
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const auto [a, b, c] = mesh.corners(i);
    for (const std::uint32_t vertex : mesh.triangles[i]) normals[vertex] += glm::cross(b - a, c - a);
  }
  for (Vec3& normal : normals) normal = normal == Vec3(0) ? Vec3(0, 1, 0) : glm::normalize(normal);
  return normals;
}

}  // namespace

std::vector<Vec3> lifted(std::span<const Vec2> points, float height) {
  std::vector<Vec3> result;
  result.reserve(points.size());
  for (const Vec2& point : points) result.push_back(lifted(point, height));
  return result;
}

std::uint32_t MeshMaker::vertexIndex(const Packed& vertex) {
  std::uint64_t hash = std::bit_cast<std::uint32_t>(vertex.color);
  for (const float value : {vertex.position.x, vertex.position.y, vertex.position.z, vertex.uv.x})
    hash = (hash ^ std::bit_cast<std::uint32_t>(value)) * 0x9E3779B97F4A7C15ULL;
  std::uint32_t& slot = recent_[hash >> (64 - std::countr_zero(recent_.size()))];
  if (slot >= vertices_.size() || vertices_[slot] != vertex) {
    slot = static_cast<std::uint32_t>(vertices_.size());
    vertices_.push_back(vertex);
  }
  return slot;
}

void MeshMaker::addFan(MaterialId material) {
  if (indexOf(material) >= trianglesByMaterial_.size()) trianglesByMaterial_.resize(indexOf(material) + 1);
  for (std::size_t i = 2; i < fan_.size(); ++i)
    trianglesByMaterial_[indexOf(material)].push_back({fan_[0], fan_[i - 1], fan_[i]});
  fan_.clear();
}

void MeshMaker::addFace(std::initializer_list<Vertex> corners, MaterialId material) {
  for (const Vertex& corner : corners) fan_.push_back(vertexIndex({corner.position, packed(corner.color), corner.uv}));
  addFan(material);
}

void MeshMaker::addPolygon(std::span<const Vec3> corners, const Paint& paint) {
  std::array<Vec3, 2> textureAxes{Vec3(0), Vec3(0)};
  if (paint.textureSize > 0) {
    const Vec3 normal = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
    textureAxes = axesAcross(normal.y < 0 ? -normal : normal);
    for (Vec3& axis : textureAxes) axis /= paint.textureSize;
  }
  const Rgba8 color = packed(paint.color);
  for (const Vec3& corner : corners) {
    const Vec2 uv =
        paint.textureSize > 0 ? Vec2(glm::dot(corner, textureAxes[0]), glm::dot(corner, textureAxes[1])) : Vec2(0);
    fan_.push_back(vertexIndex({corner, color, uv}));
  }
  addFan(paint.material);
}

void MeshMaker::addBand(std::span<const Vec3> first, std::span<const Vec3> second, const Paint& paint) {
  for (std::size_t i = 0; i < first.size(); ++i) {
    const std::size_t next = (i + 1) % first.size();
    if (first[i] == first[next])
      addPolygon({first[i], second[i], second[next]}, paint);
    else if (second[i] == second[next])
      addPolygon({first[i], second[i], first[next]}, paint);
    else
      addPolygon({first[i], second[i], second[next], first[next]}, paint);
  }
}

void MeshMaker::addPrism(const std::vector<Vec3>& base, const Vec3& sweep, const Paint& paint) {
  std::vector<Vec3> lid = base;
  for (Vec3& corner : lid) corner += sweep;
  addPolygon(base, paint);
  addBand(base, lid, paint);
  addPolygon(lid, paint);
}

void MeshMaker::addBox(const Frame& frame, const Vec3& low, const Vec3& high, const Paint& paint) {
  addPrism({frame.at(low.x, low.y, low.z), frame.at(high.x, low.y, low.z), frame.at(high.x, low.y, high.z),
            frame.at(low.x, low.y, high.z)},
           {0, high.y - low.y, 0}, paint);
}

void MeshMaker::addLathe(const Frame& frame, std::initializer_list<Vec2> profile, int sides, const Paint& paint) {
  const float toCorner = 1 / std::cos(kPi * ratio(1, sides));
  std::vector<Vec3> previous;
  for (const Vec2& point : profile) {
    std::vector<Vec3> ring;
    for (int i = 0; i < sides; ++i) {
      const Vec2 spoke = headingOf(kPi * ratio(2 * i + 1, sides)) * point.x * toCorner;
      ring.push_back(frame.at(spoke.x, point.y, spoke.y));
    }
    if (!previous.empty()) addBand(previous, ring, paint);
    previous = std::move(ring);
  }
}

void MeshMaker::addRod(const Vec3& from, const Vec3& to, const Vec2& radii, int sides, const Paint& paint) {
  const auto [u, v] = axesAcross(to - from);
  std::vector<Vec3> first;
  std::vector<Vec3> second;
  for (int i = 0; i < sides; ++i) {
    const Vec2 spoke = headingOf(kFullTurn * ratio(i, sides));
    first.push_back(from + (u * spoke.x + v * spoke.y) * radii.x);
    second.push_back(to + (u * spoke.x + v * spoke.y) * radii.y);
  }
  addBand(first, second, paint);
}

Mesh MeshMaker::finish(Shading shading) const {
  Mesh mesh;
  const bool textured = std::ranges::any_of(vertices_, [](const Packed& vertex) { return vertex.uv != Vec2(0); });
  mesh.positions.reserve(vertices_.size());
  mesh.colors.reserve(vertices_.size());
  mesh.uvs.reserve(textured ? vertices_.size() : 0);
  for (const Packed& vertex : vertices_) {
    mesh.positions.push_back(vertex.position);
    mesh.colors.push_back(vertex.color);
    if (textured) mesh.uvs.push_back(vertex.uv);
  }
  for (std::size_t material = 0; material < trianglesByMaterial_.size(); ++material) {
    const std::vector<Triangle>& triangles = trianglesByMaterial_[material];
    if (triangles.empty()) continue;
    mesh.parts.push_back({static_cast<std::uint32_t>(mesh.triangles.size()),
                          static_cast<std::uint32_t>(triangles.size()), idAt<MaterialId>(material)});
    mesh.triangles.insert(mesh.triangles.end(), triangles.begin(), triangles.end());
  }
  if (shading == Shading::Smooth) mesh.normals = smoothNormals(mesh);
  return mesh;
}

}  // namespace sightline::demo
