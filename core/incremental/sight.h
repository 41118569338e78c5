#pragma once

#include <cmath>
#include <limits>

#include "core/geometry/vector.h"

namespace sightline::incremental {

inline constexpr double kNever = std::numeric_limits<double>::infinity();

/// The eye's walk. What holds within some distance of the eye is *due* for a new look when `travelled` has grown by
/// that much.
struct Walk {
  DVec3 eye{0};
  double travelled = 0;

  void moveTo(const DVec3& next) {
    travelled += glm::distance(eye, next);
    eye = next;
  }
};

/// The one predicate that everything here rests on: on which side of an edge the eye sees a point. It changes only when
/// the eye crosses the plane through the three. Images are on the sphere round the eye, so no direction is special.
class Sight {
 public:
  /// Bounds the relative error of a 3 x 3 determinant of differences in doubles.
  static constexpr double kRounding = 0x1p-49;

  /// The image of a point.
  struct Spot {
    DVec3 ray;
    double size;  ///< no less than the ray's length, and the scale of its rounding

    Spot towards(const Spot& other, double share) const {
      return {ray + (other.ray - ray) * share, size + (other.size - size) * share};
    }
  };

  /// The great circle along the image of an edge.
  struct Circle {
    DVec3 inwards;
    double blur;  ///< the rounding in `side`, for a spot of size 1
  };

  explicit Sight(const DVec3& eye) : eye_(eye) {}

  const DVec3& eye() const { return eye_; }
  /// Whether any answer so far was too close to call.
  bool inDoubt() const { return inDoubt_; }
  void doubt() { inDoubt_ = true; }

  static double sizeOf(const DVec3& vector) { return std::abs(vector.x) + std::abs(vector.y) + std::abs(vector.z); }
  Spot spotOf(const DVec3& point) const { return {point - eye_, sizeOf(point - eye_)}; }
  static Circle circleAlong(const Spot& from, const DVec3& along) {
    return {glm::cross(from.ray, along), kRounding * from.size * sizeOf(along)};
  }

  /// Positive on the inner side: that of an outline wound about a normal that points away from the eye. It is linear in
  /// the spot's point.
  [[gnu::always_inline]] double side(const Circle& circle, const Spot& spot) {
    const double value = glm::dot(circle.inwards, spot.ray);
    if (std::abs(value) <= circle.blur * spot.size) [[unlikely]]
      inDoubt_ = true;
    return value;
  }
  [[gnu::always_inline]] bool isInside(const Circle& circle, const Spot& spot) { return side(circle, spot) > 0; }
  bool isInside(const DVec3& from, const DVec3& to, const DVec3& point) {
    return isInside(circleAlong(spotOf(from), to - from), spotOf(point));
  }

 private:
  DVec3 eye_;
  bool inDoubt_ = false;
};

/// The image of an edge.
struct Arc {
  Sight::Spot from, to;
  Sight::Circle circle;

  /// 1 if the other arc crosses this one to its inner side, -1 if to its outer side, and 0 if they do not overlap.
  [[gnu::always_inline]] int crossingBy(Sight& sight, const Arc& other) const {
    const bool enters = sight.isInside(circle, other.to);
    if (sight.isInside(circle, other.from) == enters || sight.isInside(other.circle, from) != enters ||
        sight.isInside(other.circle, to) == enters)
      return 0;
    return enters ? 1 : -1;
  }
};

}  // namespace sightline::incremental
