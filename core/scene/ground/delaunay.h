#pragma once

#include <cstdint>
#include <vector>

#include "core/scene/mesh.h"

namespace sightline {

/// A Delaunay triangulation of a rectangle, which starts as a square lattice and takes more points by Lawson's flips.
/// Coordinates are small whole numbers, so that every sign is exact.
class Delaunay {
 public:
  using Point = glm::ivec2;
  /// Up to here, the circle test fits in 64 bits.
  static constexpr int kLargestCoordinate = 20'000;

  /// The lattice has so many squares each way. Its points come first, row by row.
  Delaunay(const glm::ivec2& squares, int spacing);

  /// The point must lie strictly inside the rectangle. Returns false if it is there already.
  bool insert(const Point& point);
  /// A triangle that holds such a point.
  Triangle triangleAt(const Point& point) const;

  const std::vector<Point>& points() const { return points_; }
  std::vector<Triangle> triangles() const;

 private:
  /// Triangle t has edges 3t to 3t + 2, anticlockwise.
  struct HalfEdge {
    std::uint32_t from = 0;
    std::uint32_t twin = kNoTwin;
  };
  static constexpr std::uint32_t kNoTwin = ~0U;

  Triangle cornersFrom(std::uint32_t firstEdge) const;
  std::uint32_t firstEdgeAround(const Point& point) const;
  void pair(std::uint32_t edge, std::uint32_t twin);
  void flipFrom(std::vector<std::uint32_t> doubtful);

  glm::ivec2 squares_;
  int spacing_;
  std::vector<Point> points_;
  std::vector<HalfEdge> edges_;
};

}  // namespace sightline
