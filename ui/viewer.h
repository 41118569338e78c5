#pragma once

#include "ui/panels/gui.h"
#include "ui/panels/panels.h"
#include "ui/view/scene_view.h"
#include "ui/view/screenshot.h"

namespace sightline {

/// The whole viewer but for the window system: input goes in, and frames come out. One OpenGL 3.3 context must be
/// current for `drawFrame` and the destructor.
class Viewer {
 public:
  Viewer(Session& session, PanelState& panels, Desktop& desktop, std::optional<double> budgetMilliseconds);

  void push(InputEvent event) { input_.push(std::move(event)); }
  /// Marks the picture as out of date, after a wake or a change to the window.
  void touch();
  void drawFrame(const Target& target);
  /// When this is false, nothing changes until input or a wake arrives, so the window can sleep.
  bool wantsFrame() const;
  /// When the window should wake by itself for a notice to fade, if at all.
  std::optional<double> secondsUntilWake() const;
  const DrawnFrame& drawn() const { return drawn_; }

 private:
  double takeSeconds();
  Controls::Requests takeInput(const Target& target, double seconds, Pace& pace);
  void select(const Click& click, const Target& target);
  void drawScene(const Target& target, const Pace& pace);

  Session& session_;
  std::optional<double> budgetMilliseconds_;
  InputQueue input_;
  Controls controls_;
  Gui gui_;
  Panels panels_;
  std::unique_ptr<SceneView> view_;
  DrawnFrame drawn_;
  std::optional<Stopwatch> sinceFrame_;  ///< unset while the window sleeps
  int framesToSettle_ = 0;
  PendingScreenshot screenshot_;
};

}  // namespace sightline
