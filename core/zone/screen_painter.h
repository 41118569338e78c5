#pragma once

#include "core/zone/horizon/horizon.h"
#include "core/zone/screens.h"

namespace sightline::zone {

/// Cuts screens, as the eye sees them, into covers.
class ScreenPainter {
 public:
  explicit ScreenPainter(const Screens& screens) : screens_(screens) {}

  /// Adds an object's screens to a horizon. Returns whether any of them was not hidden already.
  bool paint(ObjectId object, Horizon& horizon);

 private:
  struct Facing {
    Window window;
    const Screen* screen;  ///< in scene coordinates, but for its edges
    float order;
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

  static bool isHidden(const Facing& facing, const Horizon& horizon);
  void findFacing(const ObjectScreens& owner, const Sector& sector);
  std::span<const Screen> placedScreensOf(const ObjectScreens& owner);
  void findRims(const Screen& screen, const Transform* placement, const Sector& sector);
  bool paintRims(const Brush& brush);
  bool paintColumn(const Brush& brush, double left, double right);
  static bool paintSpan(const Brush& brush, Span span);

  const Screens& screens_;
  // Kept to save allocations.
  std::vector<Screen> placed_;
  std::vector<Facing> facing_;
  std::vector<Rim> rims_;
  std::vector<double> bearings_;
  std::vector<Crossing> crossings_;
};

}  // namespace sightline::zone
