#pragma once

#include "render/live/live_picture.h"
#include "render/screen_texture.h"
#include "ui/view/live_check.h"

namespace sightline {

/// What it took to draw the latest frame.
struct DrawnFrame {
  LiveReport picture{.finished = true};
  bool awaitsScreenshot = false;  ///< one will be taken when the picture is finished
  std::size_t ghosts = 0;
  std::size_t ghostsWanted = 0;
  double milliseconds = 0;           ///< for which the window was held up, culling included
  std::string boxesCaption;          ///< of the culled-boxes overlay
  std::optional<CheckResult> check;  ///< in check mode, once the first check has ended
};

/// How a frame may use its time.
struct Pace {
  std::optional<double> budgetMilliseconds;  ///< for the whole frame; by default, what suits the device
  Stopwatch frameTime;                       ///< from its start
  bool hurried = false;                      ///< input is waiting
  bool timeStands = false;                   ///< the traffic is held, although it is switched on
};

/// Draws one open scene, and finds what is under the pointer. Its OpenGL context must be current for every call.
class SceneView {
 public:
  explicit SceneView(std::shared_ptr<OpenScene> scene) : scene_(std::move(scene)), renderer_(scene_->scene()) {}

  const std::shared_ptr<OpenScene>& scene() const { return scene_; }
  DrawnFrame draw(Session& session, const Target& target, const Pace& pace);
  /// Draws what the latest frame kept, from behind and above its camera. The next frame leaves time for this.
  /// Returns the texture, with the bottom row at v = 0.
  void* drawInset(const Resolution& resolution, float pixelRatio);
  /// What was drawn over the latest frame.
  const Annotations& annotations() const { return annotations_; }
  /// What a click selects in the latest picture, where x runs to the right and y up, both from -1 to 1.
  std::optional<ObjectId> pick(const ViewerState& state, const DVec2& point);

 private:
  std::shared_ptr<OpenScene> scene_;
  Renderer renderer_;
  LivePicture live_{renderer_};
  Annotations annotations_;
  std::optional<LiveCheck> check_;
  ScreenTexture inset_;
  bool insetShown_ = false;
  double budgetMilliseconds_ = 0;   ///< of the latest frame
  double usuallySpent_ = 0;         ///< of a frame, before drawing begins
  BackOff::Drawing latestDrawing_;  ///< of a picture that was drawn anew
};

}  // namespace sightline
