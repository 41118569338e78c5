#pragma once

#include "render/screen_texture.h"
#include "ui/view/live_check.h"

namespace sightline {

/// What it took to draw the latest frame.
struct DrawnFrame {
  bool complete = true;  ///< false when the budget left out objects or ghosts
  std::size_t objectsLeftOut = 0;
  std::size_t ghosts = 0;
  std::size_t ghostsWanted = 0;
  double milliseconds = 0;           ///< for which the window was held up, culling included
  std::string boxesCaption;          ///< of the culled-boxes overlay
  std::optional<CheckResult> check;  ///< in check mode, once the first check has ended
};

/// The observer's picture, for a panel to show.
struct Inset {
  void* texture = nullptr;  ///< with the bottom row at v = 0
  bool complete = true;     ///< false when the budget left out objects
};

/// Draws one open scene, and finds what is under the pointer. Its OpenGL context must be current for every call.
class SceneView {
 public:
  explicit SceneView(std::shared_ptr<OpenScene> scene) : scene_(std::move(scene)), renderer_(scene_->scene()) {}

  const std::shared_ptr<OpenScene>& scene() const { return scene_; }
  /// The budget is for the whole frame, which `frameTime` has timed from its start.
  DrawnFrame draw(Session& session, const Target& target, double budgetMilliseconds, const Stopwatch& frameTime);
  /// Draws what the latest frame kept, from behind and above its camera. The next frame leaves time for this.
  Inset drawInset(const Resolution& resolution, float pixelRatio);
  /// What was drawn over the latest frame.
  const Annotations& annotations() const { return annotations_; }
  /// Whether another frame would show more even without input. What ends in the background wakes the viewer instead.
  bool busy() const { return busy_; }
  /// What a click selects in the latest picture, where x runs to the right and y up, both from -1 to 1.
  std::optional<ObjectId> pick(const ViewerState& state, const DVec2& point);

 private:
  std::shared_ptr<OpenScene> scene_;
  Renderer renderer_;
  Annotations annotations_;
  std::optional<LiveCheck> check_;
  ScreenTexture inset_;
  bool insetShown_ = false;
  bool busy_ = false;
  double lastSpent_ = 0;  ///< the share of the latest frame's budget that had gone before drawing
};

}  // namespace sightline
