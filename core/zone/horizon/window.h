#pragma once

#include "core/geometry/lanes.h"
#include "core/zone/horizon/span.h"

namespace sightline::zone {

/// A span between level lines and at one nearness, which bounds something that is to be tested. Its floats
/// may be off by `kRounding`: as an angle for the sides, and as a share of the nearness.
struct Window {
  static constexpr float kRounding = 0x1p-18F;

  /// Outwards: -left, -low, right and high. Growing, joining and cutting are then one instruction each.
  Lanes sides;
  float nearness;

  static Window between(double left, double right, double low, double high, double nearness) {
    return {roundedLanes(DoubleLanes{-left, -low}, DoubleLanes{right, high}), static_cast<float>(nearness)};
  }
  static Window around(const Span& span) {
    return between(span.left, span.right, span.least(span.low), span.greatest(span.high), span.greatest(span.nearness));
  }
  static Window none() { return {allLanes(-1), 0}; }

  float left() const { return -sides[0]; }
  float low() const { return -sides[1]; }
  float right() const { return sides[2]; }
  float high() const { return sides[3]; }
  bool empty() const { return bitsOf(sides + pick<2, 3, 0, 1>(sides) < 0) != 0; }
  Span span() const { return {left(), right(), {low()}, {high()}, {nearness}}; }
  /// Like `span`, for a window that may be empty.
  Span spanOrNone() const { return (empty() ? none() : *this).span(); }

  Window within(const Window& limits) const { return {lesser(sides, limits.sides), nearness}; }
  /// By an angle in radians, and by all rounding.
  Window grown(float angle) const {
    Lanes squares = greater(sides, pick<2, 3, 0, 1>(sides));
    squares *= squares;
    return {sides + (angle + kRounding) * (1 + squares + pick<1, 0, 3, 2>(squares)), nearness * (1 + kRounding)};
  }
};

}  // namespace sightline::zone
