#pragma once

#include "ui/view/map_layer.h"
#include "ui/view/scene_view.h"

namespace sightline {

class MapPen;

/// The scene from above, with the camera, the cells, what is drawn and what is culled. The view's OpenGL context must
/// be current for `show` and the destructor.
class MapPanel {
 public:
  /// Fills `size` in the current window, a line of colours at the bottom included.
  void show(Session& session, SceneView& view, Vec2 size);

 private:
  void follow(Session& session, Vec2 size);
  void obeyPointer(Session& session, Vec2 corner, Vec2 size);
  void drawObjects(MapPen& pen, const SceneView& view, float width);
  void drawCells(MapPen& pen, const Session& session);
  void showKey();

  std::weak_ptr<OpenScene> scene_;
  std::unique_ptr<MapLayer> layer_;
  ScreenTexture texture_;
  Trace cells_;
  PlanArea area_;
  double metresAcross_ = 1;
  DVec2 pan_{0};  ///< from the camera to the middle of the map, in metres
  DVec2 eye_{0};  ///< where the camera was in the last frame
  bool picking_ = false;
  bool dragged_ = false;
};

}  // namespace sightline
