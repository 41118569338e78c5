#pragma once

#include "core/zone/horizon/horizon.h"
#include "core/zone/screens/screens.h"

namespace sightline::zone {

/// What the covers of one screen have in common.
struct Brush {
  Horizon& horizon;
  ObjectId object;
  Precision precision;
  DVec3 plane;           ///< its far side has the nearness dot(plane, (bearing, elevation, 1))
  double leastNearness;  ///< of its box
};

/// Cuts an outline, as the eye sees it, into the spans round which it winds.
class OutlineCutter {
 public:
  explicit OutlineCutter(float floorLevel) : floorLevel_(floorLevel) {}

  /// Adds the spans to the brush's horizon, and returns whether any was not hidden already. `placement` is null for
  /// edges in scene coordinates.
  bool paint(std::span<const ScreenEdge> edges, const Transform* placement, const Brush& brush);

 private:
  /// An edge of an outline that is not plumb in the picture.
  struct Rim {
    double left, right;
    Line elevation;
    int winding;  ///< what crossing it upwards adds
  };
  struct Crossing {
    double atLeft, atRight;
    const Rim* rim;
  };

  void findRims(std::span<const ScreenEdge> edges, const Transform* placement, const Brush& brush);
  bool paintRims(const Brush& brush);
  bool paintColumn(const Brush& brush, double left, double right);
  static bool paintSpan(const Brush& brush, Span span);

  float floorLevel_;
  // Kept to save allocations.
  std::vector<Rim> rims_;
  std::vector<double> bearings_;
  std::vector<Crossing> crossings_;
};

}  // namespace sightline::zone
