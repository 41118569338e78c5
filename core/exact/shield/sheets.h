#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "core/exact/opaque_triangles.h"
#include "core/exact/shield/predicates.h"

namespace sightline::shield {

using exact::TriangleRef;

/// One triangle's edge: that from the corner of this number to the next.
struct HalfEdge {
  TriangleRef triangle;
  std::uint32_t edge = 0;

  bool operator==(const HalfEdge& other) const { return triangle.key() == other.triangle.key() && edge == other.edge; }
};

/// Spreads triangles over the slots of a table.
inline std::uint64_t slotOf(const TriangleRef& triangle) { return (triangle.key() * 0x9E3779B97F4A7C15U) >> 40U; }

/// How far the ends of one edge are from those of another, whichever way round they fit better.
double gapBetween(const Segment& first, const Segment& second);

/// The opaque surfaces of the scene as manifold sheets: each edge has at most one twin, whose twin it is in turn.
/// Edges that their own mesh leaves single, or gives more than two triangles, are seams. They are paired across
/// objects, the flattest continuation first, when a test comes to them.
class Sheets {
 public:
  explicit Sheets(const Scene& scene);

  const exact::OpaqueTriangles& triangles() const { return triangles_; }
  /// Gives nothing at the border of a sheet.
  std::optional<HalfEdge> twinOf(const HalfEdge& edge) const;

 private:
  struct Seam {
    std::optional<HalfEdge> edge, twin;
  };
  /// A share of the seams that were looked up last. A new one takes an old one's place, so memory stays fixed.
  struct Shelf {
    std::mutex mutex;
    std::array<Seam, 1024> seams;
  };

  std::optional<HalfEdge> chosenBy(const HalfEdge& seam) const;

  exact::OpaqueTriangles triangles_;
  mutable std::vector<Shelf> shelves_;
};

}  // namespace sightline::shield
