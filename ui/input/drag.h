#pragma once

#include "ui/input/input.h"
#include "ui/session/session.h"

namespace sightline {

/// The pointer's way from a press to its release. The button and the modifiers at the press say what it does.
class Drag {
 public:
  /// `window` is its size in logical pixels.
  Drag(const InputEvent& press, const DVec2& window, const Session& session);

  /// Adds the pointer's latest move to the frame's steering.
  void follow(const DVec2& pointer, Steering& steering);
  /// It has not gone too far to be one.
  bool isClick() const { return !moved_; }
  bool isSecondClick() const { return twice_; }

 private:
  enum class Purpose : std::uint8_t { Look, Orbit, Pan, Zoom };
  static Purpose purposeOf(const InputEvent& press);

  Purpose purpose_;
  DVec2 window_;
  DVec2 last_;
  DVec3 pivot_{0};
  bool twice_;
  bool moved_ = false;
};

/// From -1 to 1, to the right and up.
DVec2 placeInPicture(const DVec2& pointer, const DVec2& window);

}  // namespace sightline
