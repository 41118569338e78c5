#pragma once

#include <set>

#include "ui/input/drag.h"
#include "ui/input/errands.h"
#include "ui/input/input.h"
#include "ui/panels/panel_state.h"

namespace sightline {

/// Which input the panels keep for themselves, and the window that they lie in.
struct Capture {
  bool pointer = false;
  bool keys = false;
  DVec2 window{1};  ///< its size in logical pixels
};

enum class Screenshot : std::uint8_t { WithPanels, WithoutPanels };

struct Click {
  DVec2 pointer{0};
  bool twice = false;
};

/// Turns the input that the panels leave over into steering and commands.
class Controls {
 public:
  /// What one frame's input came to, besides what it changed in the session and the panels.
  struct Requests {
    Steering steering;
    std::optional<Click> click;
    std::optional<Screenshot> screenshot;
    bool impatient = false;  ///< the user has done something that a screenshot should not hold up
  };

  Controls(Session& session, PanelState& panels, Desktop& desktop)
      : session_(session), panels_(panels), desktop_(desktop) {}

  Requests apply(std::span<const InputEvent> events, Capture capture);
  bool moving() const { return heldDirection() != DVec3(0); }

 private:
  void onPointer(const InputEvent& event, const Capture& capture, Requests& requests);
  void onWheel(const InputEvent& event, const DVec2& window, Gesture& gesture);
  void onKey(const InputEvent& event, bool captured, Requests& requests);
  void onPlainKey(Key key);
  void onViewKey(Key key);
  void onPanelKey(Key key);
  void onControlKey(Key key);
  DVec3 heldDirection() const;

  Session& session_;
  PanelState& panels_;
  Desktop& desktop_;
  std::set<Key> held_;
  bool shift_ = false;
  std::optional<Drag> drag_;
};

}  // namespace sightline
