#pragma once

#include <compare>
#include <cstdint>
#include <optional>

#include "core/pvs/view_cell.h"

namespace sightline {

/// No cell is made farther than this from the origin along any axis, in metres.
inline constexpr double kFarthestEye = 1e6;

bool isWithinReach(const DVec3& eye);

/// Whether the cell's set is valid for this eye: it lies in the cell, give or take the rounding that baking allows for.
bool holds(const ViewCell& cell, const DVec3& eye);

/// A place on the Z-order curve through the plan, which keeps neighbours close together.
std::uint64_t zOrder(std::int32_t x, std::int32_t z);

struct GridKey {
  std::int32_t x = 0;
  std::int32_t y = 0;
  std::int32_t z = 0;
  std::int32_t level = 0;  ///< each level is four times as wide as the one before

  auto operator<=>(const GridKey&) const = default;
};

/// Axis-aligned cells of M x M metres and min(M, 1) high. The layers start at the scene's lowest level, because walls
/// hide far less from a cell that dips below their feet.
class CellGrid {
 public:
  static constexpr float kDefaultSize = 2;
  /// Levels below 0 are for an eye near a wall, and those above for a fast one.
  static constexpr int kFinestLevel = -2;
  static constexpr int kCoarsestLevel = 2;

  /// Throws `InputError` for a size that makes no sense.
  CellGrid(const Box& sceneBounds, float size);

  DVec3 cellSize(int level = 0) const;
  /// None for an eye that is out of reach.
  std::optional<GridKey> keyAt(const DVec3& eye, int level = 0) const;
  ViewCell cell(const GridKey& key) const;

 private:
  DVec3 origin_;
  double size_;
};

}  // namespace sightline
