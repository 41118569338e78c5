#pragma once

#include "core/zone/screens/outline_cutter.h"

namespace sightline::zone {

/// Chooses the screens of an object that are worth painting from one eye, and paints them.
class ScreenPainter {
 public:
  explicit ScreenPainter(const Screens& screens) : screens_(screens), cutter_(screens.floorLevel()) {}

  /// Adds an object's screens to a horizon. Returns whether any of them was not hidden already.
  bool paint(ObjectId object, Horizon& horizon);

 private:
  struct Facing {
    Window window;
    const Screen* screen;  ///< in scene coordinates, but for its edges
    float order;
  };

  bool paintScreen(const Screen& screen, const ObjectScreens& owner, ObjectId object, Horizon& horizon);
  void findFacing(const ObjectScreens& owner, const Sector& sector);
  std::span<const Screen> placedScreensOf(const ObjectScreens& owner);

  const Screens& screens_;
  OutlineCutter cutter_;
  // Kept to save allocations.
  std::vector<Screen> placed_;
  std::vector<Facing> facing_;
};

}  // namespace sightline::zone
