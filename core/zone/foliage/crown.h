#pragma once

#include <array>
#include <optional>

#include "core/scene/scene.h"

namespace sightline::zone {

/// Minus the logarithm of the share of rays that get through, in fixed point. It adds up along a ray.
using Thickness = std::int16_t;

Thickness thicknessOf(float opacity);
float opacityOf(int thickness);

/// The inner boxes of a mesh's foliage. For each heading from which it can be seen, the foliage is cut into lanes side
/// by side and layers one above another. Each of these boxes has the thickness that level rays meet along it.
struct Crown {
  static constexpr int kHeadings = 16;
  static constexpr int kLanes = 8;
  static constexpr int kLayers = 16;
  using Lane = std::array<Thickness, kLayers>;  ///< from the bottom up
  using Side = std::array<Lane, kLanes>;

  /// Maps the upright cylinder from -1 to 1 round the origin to one that holds the foliage, in the mesh's coordinates.
  Transform frame{1};
  std::array<Side, kHeadings> sides{};

  /// The boxes whose lanes follow one another in the direction `across`, given by its x and z in the cylinder.
  const Side& sideAcross(const Vec2& across) const;
};

/// Measures a mesh, upright as `placement` sets it, with grids of parallel rays. Empty if it has no foliage.
std::optional<Crown> measureCrown(const Scene& scene, const Mesh& mesh, const Transform& placement);

}  // namespace sightline::zone
