#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry/vector.h"
#include "core/scene/ids.h"

namespace sightline {

/// 8-bit sRGB pixels with straight alpha, top row first.
struct Image {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> rgba;
};

enum class AlphaMode : std::uint8_t { Opaque, Mask, Blend };

struct Material {
  std::string name;
  Vec4 color{0.8F, 0.8F, 0.8F, 1};   ///< linear, multiplied by the texture and the vertex colours
  std::optional<TextureId> texture;  ///< repeats, with (0, 0) at its top left
  AlphaMode alphaMode = AlphaMode::Opaque;
  float alphaCutoff = 0.5F;
  float transmission = 0;

  /// Only such surfaces hide anything.
  bool blocksSight() const { return alphaMode == AlphaMode::Opaque && transmission <= 0; }
  /// Opaque where it passes the alpha test, and not there at all elsewhere.
  bool isCutOut() const { return alphaMode == AlphaMode::Mask && transmission <= 0; }
};

}  // namespace sightline
