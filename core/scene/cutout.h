#pragma once

#include "core/scene/scene.h"

namespace sightline {

/// Whether a texture may cut leaves out of this material. Many exporters mark such leaves as blended, not alpha-tested.
inline bool mayBeCutOut(const Material& material) {
  return material.isCutOut() ||
         (material.alphaMode == AlphaMode::Blend && material.texture && material.transmission <= 0);
}

/// The nearest texel of a repeating texture, from 0 to 1.
Vec4 texelAt(const Image& image, const Vec2& uv);

enum class Solidity : std::uint8_t { Clear, Veiled, Solid };

/// What a picture shows at a point of a triangle of such a material. `weights` are those of its second and third
/// corner.
Solidity solidityAt(const Scene& scene, const Material& material, const Mesh& mesh, std::size_t triangle,
                    const Vec2& weights);

}  // namespace sightline
