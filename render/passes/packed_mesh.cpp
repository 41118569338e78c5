#include "render/passes/packed_mesh.h"

#include <algorithm>
#include <cmath>

#include "render/passes/shells.h"

namespace sightline {
namespace {

using PackedNormal = std::array<std::int8_t, 4>;

constexpr std::uint32_t kNoVertex = ~0U;

Finish finishOf(const Material& material, const Mesh& mesh, bool plain) {
  return {.alphaMode = material.alphaMode,
          .texture = mesh.uvs.empty() ? std::nullopt : material.texture,
          .alphaCutoff = material.alphaMode == AlphaMode::Mask ? material.alphaCutoff : 0,
          .opacity = opacityOf(material),
          .smooth = !mesh.normals.empty(),
          .ruled = plain && mesh.normals.empty() && material.blocksSight(),
          .blocksSight = material.blocksSight()};
}

PackedNormal packNormal(const Vec3& unit) {
  const auto pack = [](float value) { return static_cast<std::int8_t>(value * 127 + std::copysign(0.5F, value)); };
  return {pack(unit.x), pack(unit.y), pack(unit.z), 0};
}

Rgba8 packColor(const Vec4& color) {
  const glm::vec<4, std::uint8_t> bytes(color * 255.0F + 0.5F);
  return {bytes.r, bytes.g, bytes.b, bytes.a};
}

class Packer {
 public:
  Packer(const Scene& scene, const Mesh& mesh, const Paint& paint)
      : scene_(scene),
        mesh_(mesh),
        paint_(paint),
        map_(paint.placement()),
        windings_(findShells(scene, mesh)),
        latest_(mesh.positions.size(), kNoVertex) {
    packed_.instanced = !paint.owner();
  }

  PackedMesh pack() {
    const auto finishOfPart = [&](const MeshPart& part) {
      return finishOf(scene_.material(part.material), mesh_, paint_.plain());
    };
    std::vector<MeshPart> parts = mesh_.parts;
    std::ranges::sort(parts, {}, [&](const MeshPart& p) { return std::pair(finishOfPart(p), p.firstTriangle); });
    textured_ = std::ranges::any_of(parts, [&](const MeshPart& p) { return finishOfPart(p).texture.has_value(); });
    packed_.indices.reserve(3 * mesh_.triangles.size());

    for (const bool closed : {true, false}) {
      for (const MeshPart& part : parts) {
        Finish finish = finishOfPart(part);
        finish.closed = closed;
        addPart(part, finish);
      }
    }
    packed_.vertices.shrink_to_fit();
    return std::move(packed_);
  }

 private:
  Vec3 positionOf(std::uint32_t corner) const { return placedPoint(map_, mesh_.positions[corner]); }

  Vec3 normalOf(std::uint32_t corner, const Vec3& face) const {
    return mesh_.normals.empty() ? face : unitOr(transformNormal(map_, mesh_.normals[corner]), face);
  }

  /// Adds those of the part's triangles that are as closed as the finish.
  void addPart(const MeshPart& part, const Finish& finish) {
    const Winding inward = mirrors(map_) ? Winding::Anticlockwise : Winding::Clockwise;
    const std::size_t before = packed_.indices.size();
    for (std::uint32_t i = part.firstTriangle; i < part.firstTriangle + part.triangleCount; ++i) {
      if (finish.closed != (windings_[i] != Winding::NoShell)) continue;
      Triangle corners = mesh_.triangles[i];
      if (windings_[i] == inward) std::swap(corners[1], corners[2]);
      addTriangle(corners, scene_.material(part.material));
    }
    if (packed_.indices.size() == before) return;
    if (packed_.sections.empty() || packed_.sections.back().finish != finish) packed_.sections.push_back({finish});
    packed_.sections.back().indexCount += packed_.indices.size() - before;
  }

  void addTriangle(const Triangle& corners, const Material& material) {
    const auto [a, b, c] = corners;
    const std::array positions{positionOf(a), positionOf(b), positionOf(c)};
    const Vec3 face = unitOr(glm::cross(positions[1] - positions[0], positions[2] - positions[0]), {0, 1, 0});
    const std::array normals{normalOf(a, face), normalOf(b, face), normalOf(c, face)};
    const float toFront = glm::dot(normals[0] + normals[1] + normals[2], face) < 0 ? -1 : 1;
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const Vec4 color = paint_.colorOf(mesh_, corners[i], material, positions[i], normals[i]);
      addCorner(corners[i], {positions[i], packNormal(normals[i] * toFront), packColor(color),
                             paint_.owner().value_or(ObjectId{})});
    }
  }

  /// Neighbouring triangles mostly follow one another, so a look at the corner's latest vertex finds most sharing.
  void addCorner(std::uint32_t corner, const PackedVertex& vertex) {
    std::uint32_t& latest = latest_[corner];
    if (latest == kNoVertex || packed_.vertices[latest].normal != vertex.normal ||
        packed_.vertices[latest].color != vertex.color) {
      latest = static_cast<std::uint32_t>(packed_.vertices.size());
      packed_.vertices.push_back(vertex);
      if (textured_) packed_.uvs.push_back(mesh_.uvs[corner]);
    }
    packed_.indices.push_back(latest);
  }

  const Scene& scene_;
  const Mesh& mesh_;
  const Paint& paint_;
  Transform map_;
  std::vector<Winding> windings_;
  std::vector<std::uint32_t> latest_;
  bool textured_ = false;
  PackedMesh packed_;
};

}  // namespace

PackedMesh packMesh(const Scene& scene, const Mesh& mesh, const Paint& paint) {
  return Packer(scene, mesh, paint).pack();
}

}  // namespace sightline
