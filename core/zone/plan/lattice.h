#pragma once

#include <cstdint>

#include "core/geometry/vector.h"

/// The zone works on whole numbers, so that every test in it is exact. Coordinates stay below 2^26: a cross product
/// then fits in 64 bits, and the product of two in 128.
namespace sightline::zone {

using LatticePoint = glm::ivec2;
/// Of any length but zero.
using Direction = glm::ivec2;

/// A side of a directed line, and the sense of a turn towards that side. Left is from the first axis to the second.
enum class Hand : std::int8_t { Right = -1, Left = 1 };

constexpr Hand opposite(Hand hand) { return hand == Hand::Left ? Hand::Right : Hand::Left; }

inline std::int64_t crossOf(const Direction& a, const Direction& b) {
  return std::int64_t{a.x} * b.y - std::int64_t{a.y} * b.x;
}

inline std::int64_t dotOf(const Direction& a, const Direction& b) {
  return std::int64_t{a.x} * b.x + std::int64_t{a.y} * b.y;
}

/// Positive when `to` points to that side of `from`.
inline std::int64_t leanOf(Hand hand, const Direction& from, const Direction& to) {
  return hand == Hand::Left ? crossOf(from, to) : crossOf(to, from);
}

inline bool sameWay(const Direction& a, const Direction& b) { return crossOf(a, b) == 0 && dotOf(a, b) > 0; }

/// An exact ratio, with a positive denominator.
struct Fraction {
  std::int64_t above = 0;
  std::int64_t below = 1;

  double value() const { return static_cast<double>(above) / static_cast<double>(below); }
  friend bool operator<(const Fraction& a, const Fraction& b) {
    __extension__ using Wide = __int128;
    return static_cast<Wide>(a.above) * b.below < static_cast<Wide>(b.above) * a.below;
  }
};

/// A closed rectangle.
struct LatticeBox {
  LatticePoint min, max;

  /// Counted leftwards from `min`, modulo 4. Edge k runs from corner k to the next.
  LatticePoint corner(unsigned index) const {
    return {((index + 1) & 2U) != 0 ? max.x : min.x, (index & 2U) != 0 ? max.y : min.y};
  }
  LatticePoint center() const { return (min + max) / 2; }
  LatticeBox grown(int margin) const { return {min - margin, max + margin}; }
  LatticePoint nearestTo(const LatticePoint& point) const { return glm::clamp(point, min, max); }
  bool contains(const LatticePoint& point) const { return nearestTo(point) == point; }
};

}  // namespace sightline::zone
