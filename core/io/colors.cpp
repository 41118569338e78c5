#include "core/io/colors.h"

#include <algorithm>
#include <cmath>

namespace sightline {

Vec4 clampedColor(const Vec4& color) {
  Vec4 clamped;
  for (int i = 0; i < Vec4::length(); ++i) clamped[i] = std::fmax(std::fmin(color[i], 1.0F), 0.0F);
  return clamped;
}

Rgba8 packColor(const Vec4& color) {
  const glm::vec<4, std::uint8_t> bytes(glm::round(clampedColor(color) * 255.0F));
  return {bytes.r, bytes.g, bytes.b, bytes.a};
}

Vec4 linearFromSrgb(const Vec4& color) {
  const auto linear = [](float c) { return c <= 0.04045F ? c / 12.92F : std::pow((c + 0.055F) / 1.055F, 2.4F); };
  return {linear(color.r), linear(color.g), linear(color.b), color.a};
}

bool settleAlpha(std::span<Rgba8> colors) {
  if (std::ranges::all_of(colors, [](const Rgba8& color) { return color[3] == 0; }))
    for (Rgba8& color : colors) color[3] = 255;
  return std::ranges::any_of(colors, [](const Rgba8& color) { return color[3] < 255; });
}

}  // namespace sightline
