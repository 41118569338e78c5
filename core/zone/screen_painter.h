#pragma once

#include "core/zone/horizon.h"
#include "core/zone/screens.h"

namespace sightline::zone {

/// Cuts screens, as the eye sees them, into covers.
class ScreenPainter {
 public:
  explicit ScreenPainter(const Screens& screens) : screens_(screens) {}

  /// Adds an object's screens to a horizon. Returns whether any of them was not hidden already.
  bool paint(ObjectId object, Horizon& horizon);

 private:
  /// A screen in scene coordinates, but for its edges.
  struct Facing {
    const Screen* screen;
    Slab slab;  ///< with the eye as its origin, and its normal pointing away from the eye
    Box bounds;
    double distance;  ///< no part of the screen is nearer
    double order;
  };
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
  /// What the covers of one screen have in common.
  struct Brush {
    Horizon& horizon;
    ObjectId object;
    Precision precision;
    DVec3 plane;           ///< its far side has the nearness dot(plane, (bearing, elevation, 1))
    double leastNearness;  ///< of its box
  };

  void findFacing(const ObjectScreens& owner, const DVec3& eye);
  void findRims(const Screen& screen, const Transform* placement, const Sector& sector);
  bool paintRims(const Brush& brush);
  bool paintColumn(const Brush& brush, double left, double right);
  static bool paintSpan(const Brush& brush, Span span);

  const Screens& screens_;
  // Kept to save allocations.
  std::vector<Facing> facing_;
  std::vector<Rim> rims_;
  std::vector<double> bearings_;
  std::vector<Crossing> crossings_;
};

}  // namespace sightline::zone
