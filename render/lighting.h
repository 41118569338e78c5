#pragma once

#include <algorithm>

#include "core/geometry/box.h"

/// The fixed light, for the shaders and for the surfels that the processor shades.
namespace sightline {

/// The colour of the fog and of the sky at the horizon, in sRGB.
inline constexpr Vec4 kHaze{0.80F, 0.86F, 0.92F, 1};

inline constexpr Vec3 kSunDirection{0.6F, 0.66F, 0.45F};
inline constexpr Vec3 kSunLight{0.76F, 0.68F, 0.50F};
inline constexpr Vec3 kSkyLight{0.42F, 0.48F, 0.60F};
inline constexpr Vec3 kGroundLight{0.35F, 0.33F, 0.31F};
/// Light from one side of the sky tells apart the walls that the sun misses.
inline constexpr Vec3 kBrightSky{-0.8F, 0, 0.6F};

/// The depth buffer holds this over the distance along the view axis. Anything nearer is clamped, never clipped.
inline constexpr float kNearDistance = 1e-4F;

/// Where half of a surface's colour is left. Haze grows with the scene, and thins for an eye far outside it, which
/// would otherwise see nothing else.
inline float fogDistance(const Box& scene, const Vec3& eye) {
  return std::max(0.9F * glm::length(scene.size()), 300.0F) + 8 * scene.distanceTo(eye);
}

}  // namespace sightline
