#pragma once

#include <array>
#include <cassert>
#include <cstdint>
#include <span>

#include "core/geometry/vector.h"

namespace sightline::exact {

struct HalfSpace {
  DVec3 normal{0};  ///< of unit length, pointing inwards
  double offset = 0;

  static HalfSpace through(const DVec3& point, const DVec3& normal) { return {normal, glm::dot(normal, point)}; }
  double depthOf(const DVec3& point) const { return glm::dot(normal, point) - offset; }
};

/// A small flat polygon that remembers, through clipping, where each of its edges came from.
class ConvexPolygon {
 public:
  static constexpr std::uint8_t kCutEdge = 0xFF;

  ConvexPolygon() = default;
  explicit ConvexPolygon(std::span<const DVec3> corners) {
    for (const DVec3& corner : corners) add(corner, static_cast<std::uint8_t>(size_));
  }

  bool empty() const { return size_ < 3; }
  std::span<const DVec3> corners() const { return {corners_.data(), size_}; }
  const DVec3& after(std::size_t corner) const { return corners_[corner + 1 == size_ ? 0 : corner + 1]; }
  /// The number of the original edge that starts at this corner, or `kCutEdge`.
  std::uint8_t originOf(std::size_t corner) const { return origins_[corner]; }

  DVec3 center() const {
    DVec3 sum(0);
    for (const DVec3& corner : corners()) sum += corner;
    return sum / static_cast<double>(size_);
  }

  /// The part that is at least `depth` inside.
  ConvexPolygon clipped(const HalfSpace& keep, double depth = 0) const {
    ConvexPolygon part;
    for (std::size_t at = 0; at < size_; ++at) {
      const double here = keep.depthOf(corners_[at]) - depth;
      const double next = keep.depthOf(after(at)) - depth;
      if (here > 0) part.add(corners_[at], origins_[at]);
      if ((here > 0) != (next > 0))
        part.add(glm::mix(corners_[at], after(at), here / (here - next)), here > 0 ? kCutEdge : origins_[at]);
    }
    return part;
  }

 private:
  static constexpr std::size_t kMostCorners = 16;

  void add(const DVec3& corner, std::uint8_t origin) {
    assert(size_ < kMostCorners);
    corners_[size_] = corner;
    origins_[size_++] = origin;
  }

  std::array<DVec3, kMostCorners> corners_;
  std::array<std::uint8_t, kMostCorners> origins_{};
  std::size_t size_ = 0;
};

/// One end of a query: a polygon, and the side of its plane on which the other end lies.
struct Portal {
  ConvexPolygon polygon;
  HalfSpace front;
};

}  // namespace sightline::exact
