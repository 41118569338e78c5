#pragma once

#include <span>

#include "render/detail/surfel_cloud.h"

/// The inner loop of the splatter, with the widest vectors that the processor has.
namespace sightline::splatting {

inline constexpr int kWidestSplat = 4;  ///< in pixels
/// Splats are not clipped, but pushed into a border.
inline constexpr int kBorder = kWidestSplat;
/// Each thread draws upright strips of the picture, which fit in its cache and share the horizon's load.
inline constexpr int kStripWidth = 64;
inline constexpr int kStride = kStripWidth + 2 * kBorder;

/// A strip's pixels, with their border.
struct Planes {
  float* nearness;         ///< 1 / depth, and 0 where there is nothing
  std::uint32_t* numbers;  ///< of the surfels
  Vec2 size;               ///< without the border
};

/// How a cluster's surfels fall on the picture.
struct Projection {
  Transform map;       ///< from a surfel's position to x and y in pixels, each times the depth, and the depth
  Vec2 halfSideStep;   ///< the pixels that a step of a surfel's side adds each way, at a depth of 1
  Vec2 slope;          ///< of the nearness, from pixel to pixel, in the plane of the cluster's sheet
  std::uint32_t seed;  ///< the same for an object in every frame
  float left;          ///< of the strip
  int widest;          ///< no square covers more pixels across or up
};

/// A square covers the pixels whose centres lie in it. One that is smaller than a pixel does so with a chance that
/// equals its area, which is how foliage keeps its coverage. It is shaken by up to half a pixel, or else the squares of
/// a pole would all miss together. The surfels are numbered from `firstNumber`, and must be followed by
/// `SurfelCloud::kPadding` more. Returns whether any came out in front.
bool drawSquares(std::span<const Surfel> surfels, const Projection& projection, std::uint32_t firstNumber,
                 const Planes& planes);

}  // namespace sightline::splatting
