#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "core/geometry/box.h"

/// The one tolerance policy. Every length here follows from the spacing of floats at a given `magnitude`, the largest
/// absolute coordinate involved, in metres.
namespace sightline::tolerance {

/// The spacing of floats, taken as no finer than at one metre.
inline float floatStep(float magnitude) {
  constexpr std::uint32_t kExponentBits = 0x7F800000;
  return std::bit_cast<float>(std::bit_cast<std::uint32_t>(std::max(magnitude, 1.0F)) & kExponentBits) * 0x1p-23F;
}

/// How far a point of an occluder's rim may be moved to close a crack, by all steps together. Two roundings of one
/// point are at most the square root of 3 float steps apart. A gap has two rims, so one of four steps stays open, and
/// so does any of over half a millimetre.
inline float weld(float magnitude) { return std::min(1.75F * floatStep(magnitude), 0x1p-12F); }
/// The least `weld` of any point of a segment. Moving a long edge's far end moves its middle too.
float weldAlong(const DVec3& from, const DVec3& to);
/// The least `weld` of any point of a box.
inline float weldWithin(const Box& box) { return weld(largestComponent(glm::max(box.min, -box.max))); }

/// What a few float operations leave, up to a millimetre. It says what is flat or touches, and closes no gap.
inline float rounding(float magnitude) { return std::min(std::max(magnitude, 1.0F) * 0x1p-22F, 1e-3F); }

/// What a conservative test allows for all the rounding and welding that went before it.
inline float slack(float magnitude) { return std::max(magnitude, 1.0F) * 0x1p-19F; }

}  // namespace sightline::tolerance
