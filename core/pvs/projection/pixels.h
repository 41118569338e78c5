#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>

/// The plain data that the rasteriser works on. Depth is stored as *nearness*, 1 / z: it is linear across a plane's
/// image, and 0 stands for "never blocked".
namespace sightline {

inline constexpr float kNearest = std::numeric_limits<float>::max();

/// Columns x0 to x1 and rows y0 to y1, without the upper ends.
struct PixelRect {
  int x0 = 0, y0 = 0, x1 = 0, y1 = 0;

  int width() const { return x1 - x0; }
  int height() const { return y1 - y0; }
  bool empty() const { return x1 <= x0 || y1 <= y0; }

  bool contains(const PixelRect& other) const {
    return x0 <= other.x0 && y0 <= other.y0 && x1 >= other.x1 && y1 >= other.y1;
  }
  PixelRect intersection(const PixelRect& other) const {
    return {std::max(x0, other.x0), std::max(y0, other.y0), std::min(x1, other.x1), std::min(y1, other.y1)};
  }
  void add(const PixelRect& other) {
    if (other.empty()) return;
    *this = empty() ? other
                    : PixelRect{std::min(x0, other.x0), std::min(y0, other.y0), std::max(x1, other.x1),
                                std::max(y1, other.y1)};
  }
};

/// a x + b y + c, where x and y are a pixel's column and row.
struct Linear {
  double a = 0, b = 0, c = 0;

  double at(double x, double y) const { return a * x + b * y + c; }
  /// The most that the value changes within `reach` columns and rows.
  double change(double reach) const { return reach * (std::abs(a) + std::abs(b)); }
  Linear operator+(const Linear& other) const { return {a + other.a, b + other.b, c + other.c}; }
  Linear operator+(double offset) const { return {a, b, c + offset}; }
  Linear operator*(double factor) const { return {a * factor, b * factor, c * factor}; }
};

/// The row at which a line crosses each column: `row` at the first column in question, plus `slope` for each further.
struct RowLine {
  float row;
  float slope;
};

/// The pixels of a rectangle that lie within some half-planes.
class PixelRegion {
 public:
  static constexpr std::size_t kMostSides = 12;

  explicit PixelRegion(const PixelRect& rect) : rect_(rect) {}

  /// Keeps the pixels at which `side` is at least 0, give or take a hundredth of a pixel.
  void keepWhere(const Linear& side) {
    assert(count_ < kMostSides);
    const double offset = side.at(rect_.x0, 0);
    const double leastTilt = std::max({std::abs(side.a) * 1e-6, std::abs(offset) * 1e-12, 1e-200});
    const double perRow = -1 / std::copysign(std::max(std::abs(side.b), leastTilt), side.b);
    sides_[count_++] = {{static_cast<float>(offset * perRow), static_cast<float>(side.a * perRow)}, perRow < 0};
  }

  struct Side {
    RowLine line;
    bool keepsHigherRows;
  };

  const PixelRect& rect() const { return rect_; }
  std::span<const Side> sides() const { return {sides_.data(), count_}; }

 private:
  PixelRect rect_;
  std::array<Side, kMostSides> sides_;
  std::size_t count_ = 0;
};

/// A bound on nearness at each pixel: `base` plus a linear lead that is scaled according to its sign, then clamped.
struct NearnessRamp {
  float base = 0;
  float perColumn = 0, perRow = 0, lead = 0;
  float scaleInFront = 0, scaleBehind = 0;
  float least = 0, most = kNearest;

  static NearnessRamp constant(float nearness) { return {.base = nearness}; }
};

}  // namespace sightline
