#pragma once

#include <algorithm>

namespace sightline::zone {

/// A quantity that changes in proportion to the bearing.
struct Line {
  double ahead = 0;  ///< the value at bearing 0
  double slope = 0;

  double at(double bearing) const { return ahead + slope * bearing; }
};

/// A bundle of rays from the eye, and how far along them something lies. In a sector's coordinates, a point's bearing
/// is x / z, its elevation y / z and its nearness 1 / z. All three change linearly along a straight edge.
struct Span {
  double left = 0, right = 0;
  Line low, high;
  /// What hides is nowhere farther than this, and what is hidden is nowhere nearer.
  Line nearness;

  bool empty() const { return left > right; }
  double least(const Line& line) const { return std::min(line.at(left), line.at(right)); }
  double greatest(const Line& line) const { return std::max(line.at(left), line.at(right)); }
};

/// Stands for an elevation or a nearness without limit. It fits in a float.
inline constexpr double kBoundless = 1e30;

}  // namespace sightline::zone
