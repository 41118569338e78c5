#pragma once

#include <cmath>
#include <limits>
#include <optional>

#include "core/geometry/vector.h"

namespace sightline::incremental {

inline constexpr double kNever = std::numeric_limits<double>::infinity();

/// The eye's walk. A fact that holds within some distance of the eye is *due* for a new look when `travelled` has grown
/// by that much.
struct Walk {
  DVec3 eye{0};
  DVec3 lastEye{0};
  double travelled = 0;
  double lastStep = 0;

  void moveTo(const DVec3& next) {
    lastStep = glm::distance(eye, next);
    travelled += lastStep;
    lastEye = eye;
    eye = next;
  }
};

/// The one predicate that everything here rests on: on which side of an edge the eye sees a point. It changes only when
/// the eye crosses the plane through the three. Images are on the sphere round the eye, so no direction is special.
class Sight {
 public:
  struct Reading {
    bool inside;
    double distance;  ///< from the eye to the plane
  };

  explicit Sight(const DVec3& eye) : eye_(eye) {}

  const DVec3& eye() const { return eye_; }
  /// Whether any answer so far was too close to call.
  bool inDoubt() const { return inDoubt_; }
  void doubt() { inDoubt_ = true; }

  /// Positive where `point` is on the inner side of the edge: that of an outline wound about a normal that points away
  /// from the eye. It is linear in `point`.
  double side(const DVec3& from, const DVec3& to, const DVec3& point) {
    const DVec3 a = from - point;
    const DVec3 b = to - point;
    const DVec3 ray = point - eye_;
    const double value = glm::dot(glm::cross(a, b), ray);
    inDoubt_ |= value * value <= kRounding * kRounding * glm::dot(a, a) * glm::dot(b, b) * glm::dot(ray, ray);
    return value;
  }

  Reading read(const DVec3& from, const DVec3& to, const DVec3& point) {
    const double value = side(from, to, point);
    return {value > 0, value == 0 ? 0 : std::abs(value) / glm::length(glm::cross(from - point, to - point))};
  }

  /// Whether edges ab and cd overlap in the image, given which of their ends are inside the other edge.
  static bool overlap(bool aInside, bool bInside, bool cInside, bool dInside) {
    return aInside != bInside && cInside != dInside && aInside == dInside;
  }

 private:
  /// Bounds the relative error of a 3 x 3 determinant of differences in doubles.
  static constexpr double kRounding = 0x1p-48;

  DVec3 eye_;
  bool inDoubt_ = false;
};

/// The image of a segment, made ready for finding the edges that cross it.
class Arc {
 public:
  Arc(Sight& sight, const DVec3& from, const DVec3& to)
      : sight_(sight), from_(from), to_(to), normal_(glm::cross(from - sight.eye(), to - from)) {}

  struct Crossing {
    double share;   ///< of the way along the segment
    bool entering;  ///< the segment goes from the outer side of the edge to the inner
  };

  std::optional<Crossing> crossingOf(const DVec3& start, const DVec3& end) const {
    // Most edges are plainly on one side.
    if (glm::dot(normal_, start - from_) * glm::dot(normal_, end - from_) > kPlain * glm::dot(normal_, normal_))
      return {};
    const double atFrom = sight_.side(start, end, from_);
    const double atTo = sight_.side(start, end, to_);
    if ((atFrom > 0) == (atTo > 0) ||
        !Sight::overlap(atFrom > 0, atTo > 0, sight_.side(from_, to_, start) > 0, sight_.side(from_, to_, end) > 0))
      return {};
    return Crossing{atFrom / (atFrom - atTo), atTo > 0};
  }

 private:
  /// The product of two distances from the arc's plane, in square metres, that rounding cannot account for.
  static constexpr double kPlain = 1e-4;

  Sight& sight_;
  DVec3 from_, to_, normal_;
};

}  // namespace sightline::incremental
