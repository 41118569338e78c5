#pragma once

#include <functional>
#include <unordered_map>

#include "core/scene/placed_triangles.h"

namespace sightline {

/// The squares of the plan that triangles lie over, each with the heights that they span there. It holds only those
/// squares, so wide empty land costs nothing.
class PlanRaster {
 public:
  struct Column {
    glm::ivec2 square{0};
    float low = 0;
    float high = 0;

    float height() const { return high - low; }
  };
  using Island = std::vector<Column>;

  /// All that is added must lie within `bounds`, which may be up to a million squares wide.
  PlanRaster(const Box& bounds, float squareSize) : origin_(bounds.min.x, bounds.min.z), squareSize_(squareSize) {}

  void add(const PlacedTriangle& corners);

  const std::vector<Column>& columns() const { return columns_; }
  bool covers(const glm::ivec2& square) const { return places_.contains(keyOf(square)); }
  /// The middle of the column's square, at its lowest height.
  Vec3 footOf(const Column& column) const;
  /// From the lowest to the highest point, and between the middles of the outermost squares.
  Box boundsOf(const Island& island) const;
  /// The wanted columns, in groups that touch at sides or corners.
  std::vector<Island> islands(const std::function<bool(const Column&)>& isWanted) const;

 private:
  static std::int64_t keyOf(const glm::ivec2& square) { return std::int64_t{square.x} * 0x1'0000'0000 + square.y; }
  void addPoint(const Vec3& point);
  void addLine(const Vec3& from, const Vec3& to);

  Vec2 origin_;
  float squareSize_;
  std::vector<Column> columns_;
  std::unordered_map<std::int64_t, std::uint32_t> places_;  ///< in `columns_`
  std::uint32_t latest_ = 0;                                ///< most points fall where the last one did
};

}  // namespace sightline
