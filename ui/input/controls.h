#pragma once

#include <set>

#include "ui/input/errands.h"
#include "ui/input/input.h"
#include "ui/panels/panel_state.h"

namespace sightline {

/// Which input the panels keep for themselves.
struct Capture {
  bool pointer = false;
  bool keys = false;
};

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
    bool screenshot = false;
  };

  Controls(Session& session, PanelState& panels, Desktop& desktop)
      : session_(session), panels_(panels), desktop_(desktop) {}

  Requests apply(std::span<const InputEvent> events, Capture capture);
  bool moving() const { return heldDirection() != DVec3(0); }

 private:
  struct Drag {
    DVec2 last{0};
    bool looking = false;  ///< it has gone too far to be a click
    bool twice = false;
  };

  void onPointer(const InputEvent& event, bool captured, Requests& requests);
  void onKey(const InputEvent& event, bool captured, Requests& requests);
  void onPlainKey(Key key);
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
