#pragma once

#include "render/renderer.h"
#include "ui/session/session.h"

namespace sightline {

/// What it took to draw the latest frame.
struct DrawnFrame {
  bool complete = true;  ///< false when the budget left out objects or ghosts
  std::size_t objectsLeftOut = 0;
  double milliseconds = 0;
  std::string boxesCaption;  ///< of the culled-boxes overlay
};

/// Draws one open scene, and finds what is under the pointer. Its OpenGL context must be current for every call.
class SceneView {
 public:
  explicit SceneView(std::shared_ptr<OpenScene> scene) : scene_(std::move(scene)), renderer_(scene_->scene()) {}

  const std::shared_ptr<OpenScene>& scene() const { return scene_; }
  DrawnFrame draw(const Session& session, const Target& target, double budgetMilliseconds);
  /// What a click selects in the latest picture, where x runs to the right and y up, both from -1 to 1.
  std::optional<ObjectId> pick(const ViewerState& state, const DVec2& point);

 private:
  std::shared_ptr<OpenScene> scene_;
  Renderer renderer_;
  Annotations annotations_;
};

}  // namespace sightline
