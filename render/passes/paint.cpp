#include "render/passes/paint.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/support/random.h"

namespace sightline {
namespace {

/// A close fit to the sRGB curve that needs no power function.
Vec3 gammaEncoded(const Vec3& linear) {
  const Vec3 root = glm::sqrt(glm::clamp(linear, 0.0F, 1.0F));
  return root * (1.14F - 0.14F * root);
}

float lowness(float height, float range) { return range > 0 ? std::clamp(1 - height / range, 0.0F, 1.0F) : 0; }

}  // namespace

std::vector<MeshUse> usesOfMeshes(const Scene& scene) {
  std::vector<MeshUse> uses(scene.meshes.size());
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    MeshUse& use = uses[indexOf(scene.objects[i].mesh)];
    if (use.objects++ == 0) use.first = idAt<ObjectId>(i);
    use.largestScale = std::max(use.largestScale, largestScaleOf(scene.objects[i].transform));
    use.owner = use.objects > 1 || scene.objects[i].moves ? std::nullopt : std::optional(use.first);
  }
  return uses;
}

bool isPlain(const Scene& scene) {
  return scene.textures.empty() && std::ranges::all_of(scene.meshes, [](const Mesh& m) { return m.colors.empty(); });
}

float opacityOf(const Material& material) {
  constexpr float kClearestGlass = 0.3F;  // perfectly clear glass would not show at all
  return glm::mix(1.0F, kClearestGlass, std::clamp(material.transmission, 0.0F, 1.0F));
}

Paint::Paint(const Scene& scene, std::optional<ObjectId> owner, bool plain)
    : owner_(owner), plain_(plain), scene_(scene.bounds) {
  if (!owner) return;
  const Object& object = scene.object(*owner);
  placement_ = object.transform;
  object_ = object.bounds;
  // The pieces of one surface must match, so they go by their name and have no foot.
  whole_ = !object.piece;
  Random random(whole_ ? indexOf(object.mesh) : std::hash<std::string>()(object.name));
  const float warmth = random.between(0, 0.24F);
  tone_ = Vec3(1.1F, 1.08F - 0.45F * warmth, 1.05F - warmth) * random.between(0.85F, 1);
}

Vec4 Paint::colorOf(const Mesh& mesh, std::uint32_t vertex, const Material& material, const Vec3& position,
                    const Vec3& normal) const {
  Vec4 color = material.color;
  if (!mesh.colors.empty()) {
    const auto [r, g, b, a] = mesh.colors[vertex];
    color *= Vec4(r, g, b, a) / 255.0F;
  }
  const Vec3 relief = plain_ && owner_ ? reliefAt(position, normal) : Vec3(1);
  return {gammaEncoded(Vec3(color) * relief), std::clamp(color.a, 0.0F, 1.0F)};
}

Vec3 Paint::reliefAt(const Vec3& position, const Vec3& normal) const {
  const float level = normal.y * normal.y;
  const float foot = whole_ ? lowness(position.y - object_.min.y, object_.size().y) : 0;
  const float ground = lowness(position.y - scene_.min.y, std::min(0.2F * scene_.size().y, 6.0F));
  return glm::mix(tone_ * (1 - 0.2F * foot * (1 - level)), Vec3(0.16F, 0.175F, 0.2F), ground * level);
}

}  // namespace sightline
