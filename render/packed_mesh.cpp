#include "render/packed_mesh.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/support/random.h"

namespace sightline {
namespace {

using PackedNormal = std::array<std::int8_t, 4>;

constexpr std::uint32_t kNoVertex = ~0U;

Finish finishOf(const Material& material, const Mesh& mesh) {
  constexpr float kClearestGlass = 0.3F;  // perfectly clear glass would not show at all
  return {.alphaMode = material.alphaMode,
          .texture = mesh.uvs.empty() ? std::nullopt : material.texture,
          .alphaCutoff = material.alphaMode == AlphaMode::Mask ? material.alphaCutoff : 0,
          .opacity = glm::mix(1.0F, kClearestGlass, std::clamp(material.transmission, 0.0F, 1.0F)),
          .smooth = !mesh.normals.empty(),
          .blocksSight = material.blocksSight()};
}

Vec3 unitOr(const Vec3& direction, const Vec3& fallback) {
  const Vec3 scaled = direction / largestComponent(glm::abs(direction));
  return std::isfinite(scaled.x + scaled.y + scaled.z) ? glm::normalize(scaled) : fallback;
}

PackedNormal packNormal(const Vec3& unit) {
  const auto pack = [](float value) { return static_cast<std::int8_t>(value * 127 + std::copysign(0.5F, value)); };
  return {pack(unit.x), pack(unit.y), pack(unit.z), 0};
}

/// A close fit to the sRGB curve that needs no power function.
Vec3 gammaEncoded(const Vec3& linear) {
  const Vec3 root = glm::sqrt(glm::clamp(linear, 0.0F, 1.0F));
  return root * (1.14F - 0.14F * root);
}

/// A plain model has no texture to tell one house from the next, or to show where a wall meets the ground. So each
/// plain object gets a brightness of its own, and darkens a little towards its foot.
class Relief {
 public:
  Relief() = default;
  explicit Relief(const Object& object) : foot_(object.bounds.min.y) {
    // Pieces of one surface must match, so they go by their name and have no foot.
    Random random(object.piece ? std::hash<std::string>()(object.name) : indexOf(object.mesh));
    brightness_ = random.between(0.86F, 1);
    if (!object.piece) height_ = object.bounds.size().y;
  }

  float at(const Vec3& position, const Vec3& normal) const {
    const float lowness = height_ > 0 ? 1 - (position.y - foot_) / height_ : 0;
    return brightness_ * (1 - 0.3F * lowness * (1 - normal.y * normal.y));
  }

 private:
  float foot_ = 0;
  float height_ = 0;
  float brightness_ = 1;
};

class Packer {
 public:
  Packer(const Scene& scene, const Mesh& mesh, std::optional<ObjectId> owner)
      : scene_(scene),
        mesh_(mesh),
        owner_(owner.value_or(ObjectId{})),
        map_(owner ? scene.object(*owner).transform : Transform(1)),
        relief_(owner && mesh.colors.empty() ? Relief(scene.object(*owner)) : Relief()),
        latest_(mesh.positions.size(), kNoVertex) {}

  PackedMesh pack() {
    const auto finishOfPart = [&](const MeshPart& part) { return finishOf(scene_.material(part.material), mesh_); };
    std::vector<MeshPart> parts = mesh_.parts;
    std::ranges::stable_sort(parts, {}, finishOfPart);
    textured_ = std::ranges::any_of(parts, [&](const MeshPart& p) { return finishOfPart(p).texture.has_value(); });
    packed_.indices.reserve(3 * mesh_.triangles.size());

    for (const MeshPart& part : parts) {
      const Finish finish = finishOfPart(part);
      if (packed_.sections.empty() || packed_.sections.back().finish != finish) packed_.sections.push_back({finish});
      packed_.sections.back().indexCount += 3 * part.triangleCount;
      for (std::uint32_t i = 0; i < part.triangleCount; ++i)
        addTriangle(mesh_.triangles[part.firstTriangle + i], scene_.material(part.material));
    }
    packed_.vertices.shrink_to_fit();
    return std::move(packed_);
  }

 private:
  Vec3 positionOf(std::uint32_t corner) const { return transformPoint(map_, mesh_.positions[corner]); }

  Vec3 normalOf(std::uint32_t corner, const Vec3& face) const {
    if (mesh_.normals.empty()) return face;
    const Vec3& n = mesh_.normals[corner];
    return unitOr(
        glm::cross(map_[1], map_[2]) * n.x + glm::cross(map_[2], map_[0]) * n.y + glm::cross(map_[0], map_[1]) * n.z,
        face);
  }

  Rgba8 colorOf(std::uint32_t corner, const Material& material, float relief) const {
    Vec4 color = material.color;
    if (!mesh_.colors.empty()) {
      const auto [r, g, b, a] = mesh_.colors[corner];
      color *= Vec4(r, g, b, a) / 255.0F;
    }
    const Vec3 rgb = gammaEncoded(Vec3(color) * (material.texture ? 1 : relief));
    const glm::vec<4, std::uint8_t> bytes(Vec4(rgb, std::clamp(color.a, 0.0F, 1.0F)) * 255.0F + 0.5F);
    return {bytes.r, bytes.g, bytes.b, bytes.a};
  }

  void addTriangle(Triangle corners, const Material& material) {
    const auto [a, b, c] = corners;
    const std::array positions{positionOf(a), positionOf(b), positionOf(c)};
    const Vec3 face = unitOr(glm::cross(positions[1] - positions[0], positions[2] - positions[0]), {0, 1, 0});
    const std::array normals{normalOf(a, face), normalOf(b, face), normalOf(c, face)};
    const bool backwards = glm::dot(normals[0] + normals[1] + normals[2], face) < 0;
    for (const int i : {0, backwards ? 2 : 1, backwards ? 1 : 2}) {
      const Rgba8 color = colorOf(corners[i], material, relief_.at(positions[i], normals[i]));
      addCorner(corners[i], {positions[i], packNormal(normals[i]), color, owner_});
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
  ObjectId owner_;
  Transform map_;
  Relief relief_;
  std::vector<std::uint32_t> latest_;
  bool textured_ = false;
  PackedMesh packed_;
};

}  // namespace

PackedMesh packMesh(const Scene& scene, const Mesh& mesh, std::optional<ObjectId> owner) {
  return Packer(scene, mesh, owner).pack();
}

}  // namespace sightline
