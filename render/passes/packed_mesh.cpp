#include "render/passes/packed_mesh.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/support/random.h"
#include "render/passes/shells.h"

namespace sightline {
namespace {

using PackedNormal = std::array<std::int8_t, 4>;

constexpr std::uint32_t kNoVertex = ~0U;

Finish finishOf(const Material& material, const Mesh& mesh, bool plain) {
  constexpr float kClearestGlass = 0.3F;  // perfectly clear glass would not show at all
  return {.alphaMode = material.alphaMode,
          .texture = mesh.uvs.empty() ? std::nullopt : material.texture,
          .alphaCutoff = material.alphaMode == AlphaMode::Mask ? material.alphaCutoff : 0,
          .opacity = glm::mix(1.0F, kClearestGlass, std::clamp(material.transmission, 0.0F, 1.0F)),
          .smooth = !mesh.normals.empty(),
          .ruled = plain && mesh.normals.empty() && material.blocksSight(),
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

/// The shading of an object in a plain scene. Each gets a slight tone of its own, walls darken towards their foot, and
/// the ground is darker than the roofs.
class Relief {
 public:
  Relief(const Object& object, const Box& scene) : object_(object.bounds), scene_(scene), whole_(!object.piece) {
    // The pieces of one surface must match, so they go by their name and have no foot.
    Random random(whole_ ? indexOf(object.mesh) : std::hash<std::string>()(object.name));
    const float warmth = random.between(0, 0.24F);
    tone_ = Vec3(1.1F, 1.08F - 0.45F * warmth, 1.05F - warmth) * random.between(0.85F, 1);
  }

  Vec3 at(const Vec3& position, const Vec3& normal) const {
    const float level = normal.y * normal.y;
    const float foot = whole_ ? lowness(position.y - object_.min.y, object_.size().y) : 0;
    const float ground = lowness(position.y - scene_.min.y, std::min(0.2F * scene_.size().y, 6.0F));
    return glm::mix(tone_ * (1 - 0.2F * foot * (1 - level)), Vec3(0.16F, 0.175F, 0.2F), ground * level);
  }

 private:
  static float lowness(float height, float range) { return range > 0 ? std::clamp(1 - height / range, 0.0F, 1.0F) : 0; }

  Box object_;
  Box scene_;
  bool whole_;
  Vec3 tone_{1};
};

class Packer {
 public:
  Packer(const Scene& scene, const Mesh& mesh, std::optional<ObjectId> owner, bool plain)
      : scene_(scene),
        mesh_(mesh),
        owner_(owner.value_or(ObjectId{})),
        map_(owner ? scene.object(*owner).transform : Transform(1)),
        plain_(plain),
        windings_(findShells(scene, mesh)),
        latest_(mesh.positions.size(), kNoVertex) {
    if (owner && plain) relief_.emplace(scene.object(*owner), scene.bounds);
  }

  PackedMesh pack() {
    const auto finishOfPart = [&](const MeshPart& part) {
      return finishOf(scene_.material(part.material), mesh_, plain_);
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
  Vec3 positionOf(std::uint32_t corner) const { return transformPoint(map_, mesh_.positions[corner]); }

  Vec3 normalOf(std::uint32_t corner, const Vec3& face) const {
    if (mesh_.normals.empty()) return face;
    const Vec3& n = mesh_.normals[corner];
    return unitOr(
        glm::cross(map_[1], map_[2]) * n.x + glm::cross(map_[2], map_[0]) * n.y + glm::cross(map_[0], map_[1]) * n.z,
        face);
  }

  Rgba8 colorOf(std::uint32_t corner, const Material& material, const Vec3& relief) const {
    Vec4 color = material.color;
    if (!mesh_.colors.empty()) {
      const auto [r, g, b, a] = mesh_.colors[corner];
      color *= Vec4(r, g, b, a) / 255.0F;
    }
    const Vec3 rgb = gammaEncoded(Vec3(color) * relief);
    const glm::vec<4, std::uint8_t> bytes(Vec4(rgb, std::clamp(color.a, 0.0F, 1.0F)) * 255.0F + 0.5F);
    return {bytes.r, bytes.g, bytes.b, bytes.a};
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
      const Rgba8 color = colorOf(corners[i], material, relief_ ? relief_->at(positions[i], normals[i]) : Vec3(1));
      addCorner(corners[i], {positions[i], packNormal(normals[i] * toFront), color, owner_});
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
  bool plain_;
  std::vector<Winding> windings_;
  std::optional<Relief> relief_;
  std::vector<std::uint32_t> latest_;
  bool textured_ = false;
  PackedMesh packed_;
};

}  // namespace

bool isPlain(const Scene& scene) {
  return scene.textures.empty() && std::ranges::all_of(scene.meshes, [](const Mesh& m) { return m.colors.empty(); });
}

PackedMesh packMesh(const Scene& scene, const Mesh& mesh, std::optional<ObjectId> owner, bool plain) {
  return Packer(scene, mesh, owner, plain).pack();
}

}  // namespace sightline
