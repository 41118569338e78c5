#pragma once

#include "ui/controls.h"
#include "ui/panels/inspector.h"
#include "ui/scene_view.h"

namespace sightline {

/// Everything that Dear ImGui shows. It reads the session and changes its state; it knows nothing of OpenGL.
class Panels {
 public:
  Panels(Session& session, PanelState& state, Desktop& desktop) : session_(session), state_(state), desktop_(desktop) {}

  void layOut(const DrawnFrame& drawn);
  std::optional<double> secondsUntilFade() const;

 private:
  void showMainPanel(const DrawnFrame& drawn);
  void showOpenButtons();
  void showLoading();
  void showNotices();

  Session& session_;
  PanelState& state_;
  Desktop& desktop_;
  Inspector inspector_;
};

}  // namespace sightline
