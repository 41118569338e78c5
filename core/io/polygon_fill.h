#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/scene/mesh.h"

namespace sightline {

/// Triangles over a polygon's points. Crossings are numbered on from the last point.
struct Filling {
  /// Where two edges cross: `share` of the way between two points, or earlier crossings.
  struct Crossing {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    double share = 0;
  };

  std::vector<Crossing> crossings;
  std::vector<Triangle> triangles;
};

/// Covers what lies inside the first ring, by the even-odd rule, and inside none of the others. `points` are finite,
/// and hold one ring after the other. Takes O(n log n) time, and gives up on rings so tangled that it would need more.
std::optional<Filling> fillPolygon(std::span<const DVec2> points, std::span<const std::size_t> ringSizes);

}  // namespace sightline
