#pragma once

#include "core/zone/foliage/crowns.h"

namespace sightline::zone {

/// How much foliage the rays from the eye have met, in bundles. The bundles are the cells of an upright window that
/// faces the way the camera heads, so that an upright thing covers whole columns however the camera is pitched.
class OpacityMap {
 public:
  /// The bundles that reach something, and how near it comes on the plan. Ends are exclusive.
  struct Span {
    glm::ivec2 begin{0}, end{0};
    float distance = 0;

    bool empty() const { return begin.x >= end.x || begin.y >= end.y; }
    bool overlaps(const Span& other) const {
      return !Span{glm::max(begin, other.begin), glm::min(end, other.end)}.empty();
    }
  };

  /// Starts afresh. A bundle closes once it has met `opacity`.
  void reset(const Camera& camera, float opacity);
  /// Returns the bundles that met the crown. Inner boxes that end beyond `limit` are left out.
  Span add(const PlacedCrown& placed, float limit = std::numeric_limits<float>::infinity());

  /// The span of a box. `slopes` are a lowest and a highest that replace the box's own. It is empty outside the view.
  /// There is none if some rays to the box are in no bundle, being too steep or too far to the side.
  std::optional<Span> spanOf(const Box& box, const std::optional<Vec2>& slopes = {}) const;
  /// Whether each bundle of the span closed before its distance.
  bool isClosed(const Span& span) const;
  float leastOpacity(const Span& span) const;

 private:
  static constexpr int kColumns = 64;
  static constexpr int kRows = 32;
  /// A distance, rounded to a short number in a way that keeps the order.
  using Depth = std::int16_t;
  using Rows = std::array<Thickness, kRows>;

  struct Column {
    Rows met{};
    /// Of the farthest foliage that was met while the bundle was open. Its sign bit is set once the bundle is closed,
    /// so that one comparison tells whether it closed before some depth.
    std::array<Depth, kRows> depth{};
  };

  /// To the right and ahead, from an offset on the plan.
  Vec2 turned(float x, float z) const { return {z * ahead_.x - x * ahead_.y, x * ahead_.x + z * ahead_.y}; }
  /// The first column or row whose middle lies past a slope.
  int cellAfter(float slope, int axis) const;
  void addLane(const Crown::Lane& lane, const Span& span, float bottom, float top);

  Vec3 eye_{0};
  Vec2 ahead_{0, -1};
  Vec2 viewMin_{0}, viewMax_{0};      ///< bound the frustum's slopes to the right and up; may be infinite
  Vec2 windowMin_{0}, windowMax_{0};  ///< the part of that which has bundles
  Vec2 cellsPerSlope_{0};
  float leastAheadShare_ = 0;  ///< of the distance on the plan, for a point in the frustum
  Thickness closed_ = 0;
  std::array<Column, kColumns> columns_{};
};

}  // namespace sightline::zone
