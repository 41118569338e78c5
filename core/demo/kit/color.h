#pragma once

#include <cmath>
#include <cstdint>
#include <iterator>

#include "core/geometry/vector.h"
#include "core/support/random.h"

namespace sightline::demo {

using Color = Vec3;  ///< linear

inline constexpr float kDisplayGamma = 2.2F;

/// A colour as a paint program writes it: 0xRRGGBB.
inline Color rgb(std::uint32_t hex) {
  const auto channel = [hex](unsigned shift) {
    return std::pow(static_cast<float>((hex >> shift) & 0xFFU) / 255, kDisplayGamma);
  };
  return {channel(16), channel(8), channel(0)};
}

template <class Choices>
const auto& pick(const Choices& choices, Random& random) {
  return choices[random.below(std::size(choices))];
}

/// One colour of a palette, a little lighter or darker.
template <class Palette>
Color pickColor(const Palette& palette, Random& random) {
  const Color color = rgb(pick(palette, random));
  return color * random.between(0.85F, 1.05F);
}

}  // namespace sightline::demo
