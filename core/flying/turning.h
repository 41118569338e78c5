#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/walking/tour.h"

namespace sightline {

/// Radians from +X towards +Z.
inline double bearingOf(const DVec3& way) { return std::atan2(way.z, way.x); }
inline DVec3 alongBearing(double angle) { return {std::cos(angle), 0, std::sin(angle)}; }
inline double levelLength(const DVec3& way) { return std::hypot(way.x, way.z); }

/// An angle that follows a goal the short way round, with no jump in its rate.
class Turning {
 public:
  explicit Turning(double angle) : angle_(angle) {}

  double angle() const { return angle_; }

  /// Advances by one frame. An `eagerness` of 0 holds the course.
  void towards(double goal, double eagerness = 1) {
    const double error = std::remainder(goal - angle_, 2 * std::numbers::pi);
    rate_ = std::lerp(rate_, eagerness * std::clamp(error * kGain, -kFastest, kFastest), kResponse / kFramesPerSecond);
    angle_ += rate_ / kFramesPerSecond;
  }

 private:
  static constexpr double kFastest = 0.6;  ///< radians a second
  static constexpr double kGain = 1.2;     ///< this and the next are rates a second, which hardly overshoot together
  static constexpr double kResponse = 4;

  double angle_;
  double rate_ = 0;
};

}  // namespace sightline
