#pragma once

#include <glm/mat3x3.hpp>
#include <optional>
#include <vector>

#include "core/exact/shield/predicates.h"
#include "core/exact/sight.h"

namespace sightline::shield {

/// The part of the convex hull of two cells that joins them: a ring of triangles, its facets. The cells are the two
/// boxes with their corners pushed outwards by random amounts, so that no four corners lie in a plane.
class Tube {
 public:
  /// The cells lie well within the boxes grown by this many margins.
  static constexpr double kReach = 3;

  /// A facet's edges. Its corners run anticlockwise from outside, and the first is on the first cell.
  static constexpr std::uint32_t kEdgeBehind = 0;  ///< shared with the facet before it

  struct Facet {
    Corners corners;
    std::uint32_t edgeAhead;  ///< shared with the next facet. The remaining edge lies on a cell.
  };

  /// The boxes must be apart when grown by `kReach` margins. Gives nothing if the perturbation was unlucky.
  static std::optional<Tube> around(const TurnedBox& from, const TurnedBox& to, double margin, std::uint32_t seed);

  const std::vector<Facet>& facets() const { return facets_; }
  /// From the first cell to the second, between the last facet and the first.
  Segment firstEdge() const { return edgeOf(facets_.front().corners, kEdgeBehind); }
  double margin() const { return margin_; }

  /// False only if the segment stays outside the hull.
  bool mayHoldPartOf(const Segment& segment) const;
  /// False only if the triangle stays clear of both cells.
  bool mayTouchCell(const Corners& triangle) const;

 private:
  /// The hull lies where `dot(normal, point) <= height`.
  struct Wall {
    DVec3 normal;
    double height;
  };
  struct CellBound {
    DVec3 center, halfSize;
    glm::dmat3 axes;
  };

  std::vector<Facet> facets_;
  std::vector<Wall> walls_;
  std::array<CellBound, 2> cells_{};
  double margin_ = 0;
};

}  // namespace sightline::shield
