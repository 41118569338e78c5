#pragma once

#include "ui/input/controls.h"
#include "ui/panels/comparison_panel.h"
#include "ui/panels/inspector.h"
#include "ui/panels/map_panel.h"
#include "ui/panels/plots.h"
#include "ui/view/scene_view.h"

namespace sightline {

/// Says where everything that Dear ImGui shows goes: a column on either side, and a stack of cards between them.
class Panels {
 public:
  Panels(Session& session, PanelState& state, Desktop& desktop)
      : session_(session), state_(state), desktop_(desktop), comparison_(session, desktop) {}

  /// Without a view there is no OpenGL, and so no map or inset. Returns the screenshot that was asked for.
  std::optional<Screenshot> layOut(const DrawnFrame& drawn, SceneView* view);
  /// Adds a frame of the open scene to the plots.
  void recordFrame(const DrawnFrame& drawn);

 private:
  void showLeftColumn(const DrawnFrame& drawn, SceneView* view);
  void showPages();
  void showRightColumn(SceneView* view);
  /// Returns how high the stack has become.
  float showMiddleStack(const DrawnFrame& drawn, SceneView* view);
  void showDrawer();

  Session& session_;
  PanelState& state_;
  Desktop& desktop_;
  Inspector inspector_;
  MapPanel map_;
  Plots plots_;
  ComparisonPanel comparison_;
  std::weak_ptr<OpenScene> plotted_;
};

}  // namespace sightline
