#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <vector>

#include "core/geometry/vector.h"

namespace sightline {

/// A capital letter, a digit or a space is its own ASCII code: see `keyOf`.
enum class Key : std::uint8_t { Left = 128, Right, Up, Down, Home, End, Backspace, Delete, Enter, Escape, F12, Other };

constexpr Key keyOf(char character) { return static_cast<Key>(character); }

/// One thing that the user did, in the window system's order. A held key does not repeat, but its text does.
struct InputEvent {
  enum class Kind : std::uint8_t {
    KeyDown,
    KeyUp,
    Text,
    PointerMove,
    ButtonDown,
    DoubleClick,
    ButtonUp,
    Wheel,
    FocusLost
  };

  Kind kind = Kind::PointerMove;
  bool control = false;
  bool shift = false;
  Key key = Key::Other;
  std::string text;
  DVec2 pointer{0};     ///< in logical pixels from the top left
  bool primary = true;  ///< the button is the left one
  double notches = 0;   ///< of the wheel, away from the user
  bool middle = false;  ///< the button is the middle one
  bool alt = false;

  bool presses() const { return kind == Kind::ButtonDown || kind == Kind::DoubleClick; }
  bool locates() const {
    return presses() || kind == Kind::ButtonUp || kind == Kind::PointerMove || kind == Kind::Wheel;
  }
};

/// Dear ImGui 1.86 looks at the keys and buttons once a frame, so it would miss a press that ends within one. This
/// spreads such events over frames, in order.
class InputQueue {
 public:
  void push(InputEvent event) { events_.push_back(std::move(event)); }
  bool empty() const { return events_.empty(); }
  /// While the user is `typing`, plain characters need no frame of their own.
  std::vector<InputEvent> takeFrame(bool typing);

 private:
  std::deque<InputEvent> events_;
  bool resting_ = false;
};

}  // namespace sightline
