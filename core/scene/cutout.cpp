#include "core/scene/cutout.h"

#include <algorithm>
#include <cmath>

namespace sightline {
namespace {

constexpr float kFullAlpha = 255;
constexpr float kSolidAlpha = 0.98F;

}  // namespace

Vec4 texelAt(const Image& image, const Vec2& uv) {
  const auto texelAlong = [](float coordinate, int size) {
    const float share = std::isfinite(coordinate) ? coordinate - std::floor(coordinate) : 0;
    return static_cast<std::size_t>(std::min(static_cast<int>(share * static_cast<float>(size)), size - 1));
  };
  const std::size_t row = texelAlong(uv.y, image.height) * static_cast<std::size_t>(image.width);
  const std::uint8_t* const texel = &image.rgba[4 * (row + texelAlong(uv.x, image.width))];
  return Vec4(texel[0], texel[1], texel[2], texel[3]) / kFullAlpha;
}

Solidity solidityAt(const Scene& scene, const Material& material, const Mesh& mesh, std::size_t triangle,
                    const Vec2& weights) {
  const auto blend = [&](const auto& valueAt) {
    const auto [a, b, c] = mesh.triangles[triangle];
    return valueAt(a) * (1 - weights.x - weights.y) + valueAt(b) * weights.x + valueAt(c) * weights.y;
  };
  float alpha = material.color.w;
  if (!mesh.colors.empty())
    alpha *= blend([&](std::uint32_t vertex) { return static_cast<float>(mesh.colors[vertex][3]) / kFullAlpha; });
  if (material.texture) {
    const Vec2 uv = mesh.uvs.empty() ? Vec2(0) : blend([&](std::uint32_t vertex) { return mesh.uvs[vertex]; });
    alpha *= texelAt(scene.textures[indexOf(*material.texture)], uv).a;
  }
  if (material.alphaMode == AlphaMode::Mask) return alpha >= material.alphaCutoff ? Solidity::Solid : Solidity::Clear;
  if (alpha >= kSolidAlpha) return Solidity::Solid;
  return alpha > 0 ? Solidity::Veiled : Solidity::Clear;
}

}  // namespace sightline
