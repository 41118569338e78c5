#pragma once

#include <utility>

#include "render/overlays/annotations.h"
#include "ui/session/camera/bookmarks.h"
#include "ui/session/open_scene.h"

namespace sightline {

/// The viewer without its window: one open scene, the next one while it loads, and the state that the user changes.
/// Only one thread may use it. It needs neither a display nor OpenGL.
class Session {
 public:
  explicit Session(Wake wake) : wake_(std::move(wake)) {}

  /// Loads in the background. The open scene stays until that has succeeded; a failure becomes a notice.
  void open(OpenRequest request);
  void cancelLoading() { abandon(loading_); }
  const Task* loading() const { return loading_ ? &loading_->task() : nullptr; }
  std::string loadingName() const;
  /// Null until a scene has loaded.
  const std::shared_ptr<OpenScene>& current() const { return current_; }
  const Wake& wake() const { return wake_; }
  /// Lets go of something in the background, where it is slow to destroy.
  void retire(std::shared_ptr<void> thing);
  /// Cancels the job, if there is one, and does not wait for it.
  template <class AnyJob>
  void abandon(std::shared_ptr<AnyJob>& job) {
    if (!job) return;
    job->task().cancel();
    retire(std::exchange(job, nullptr));
  }

  /// Takes in what the background has finished, moves the camera and the traffic on, and culls.
  void advance(double seconds, const Steering& steering = {}, double aspect = Camera{}.aspect);
  /// Whether the next frame would differ even without input or a wake.
  bool animating() const;
  /// What to draw over the latest frame of the open scene. The caption is that of the culled boxes.
  Annotations annotations() const;
  std::string title() const;

  void toggleWalking();
  void flyToSelected();
  void frameEverything();
  /// Goes back to the view with which the scene opened.
  void goHome();
  /// Keeps the camera under this name, as `Bookmarks::keep` does, and says so.
  void addBookmark(std::string_view name);
  /// The views of a scene are its bookmarks, and then its file's cameras.
  void visitView(std::size_t index);
  /// Goes round the views from the one visited last, and names each.
  void visitNextView(bool backwards);
  /// Asks whether any point of the culling camera's cell sees the selected object.
  void checkSelectedExactly();
  /// Goes to the camera on a line of a path file, or says what is wrong with the line.
  void pasteCamera(std::string_view line);

  ViewerState state;
  Notices notices;
  std::vector<SceneSource> recent;  ///< the files that have opened, the latest first
  Bookmarks bookmarks;

 private:
  void collectScene();
  void enter(std::shared_ptr<OpenScene> scene);
  void addToRecent(SceneSource source);
  void collectBake();
  void collectLevels();
  bool trafficMoves() const;
  void announceView(std::string text);

  Wake wake_;
  std::vector<std::unique_ptr<Task>> retiring_;
  std::shared_ptr<OpenScene> current_;
  bool firstFrame_ = false;  ///< of the current scene
  Camera home_;
  std::optional<std::size_t> visitedView_;
  std::string viewNotice_;
  SceneSource loadingSource_;
  std::shared_ptr<Job<std::shared_ptr<OpenScene>>> loading_;
};

}  // namespace sightline
