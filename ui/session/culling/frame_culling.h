#pragma once

#include "render/timing/back_off.h"
#include "ui/session/culling/second_opinion.h"
#include "ui/session/viewer_state.h"

namespace sightline {

/// What the latest frame's culling came to.
struct CulledFrame {
  std::size_t culler = 0;
  View view;
  std::optional<float> foliage;
  CullResult result;
  std::uint64_t triangles = 0;
  double milliseconds = 0;
  std::string status;
  bool backedOff = false;  ///< the frustum stood in because culling did not pay
};

/// Culls frames without stalling the window. A frame that may be slow, such as a culler's first, is culled on another
/// thread. If it is late the frustum stands in, and the result is used if the camera is still there. It also
/// stands in where the culler costs more time than it saves.
class FrameCulling {
 public:
  FrameCulling(const Scene& scene, Wake wake) : scene_(scene), standIn_(scene), wake_(std::move(wake)) {}

  /// `results` is the present count of `BackgroundResults`. Without `mayBackOff`, the culler is used even at a loss.
  void cull(const std::shared_ptr<Culler>& culler, const ViewerState& state, std::uint64_t results, bool mayBackOff);
  /// Tells the back-off what drawing the frame took.
  void noteDrawing(const BackOff::Drawing& drawing);
  /// Lets the frustum stand in for the chosen culler, which is away.
  void standIn(const ViewerState& state, std::string why);
  /// Forgets the latest frame, after its culler has been given another.
  void forget(const Culler* culler) {
    if (latest_.culler == culler) latest_.culler = nullptr;
  }
  /// Takes in a late frame, which frees its culler.
  void collect();

  const CulledFrame& frame() const { return frame_; }
  /// The culler that another thread is using, if any.
  const Culler* lentCuller() const { return job_ ? latest_.culler : nullptr; }
  /// Whether the frame is this culler's own latest, so that it can be asked about it.
  bool isFrameOf(const Culler* culler) const { return isOwn_ && latest_.culler == culler; }
  /// Whether the culler's latest result, on show or not, is a real answer for this camera.
  bool hasAnswerFor(const Camera& camera) const {
    return latest_.frame.view.camera == camera && !latest_.frame.result.fallback;
  }
  std::uint64_t events() const { return events_; }

 private:
  /// The latest frame that a culler was given.
  struct Latest {
    const Culler* culler = nullptr;
    std::uint64_t results = 0;
    CulledFrame frame;
  };

  void follow(const ViewerState& state);
  bool isLike(const Culler* culler, const ViewerState& state) const;
  bool stillHolds(const ViewerState& state, std::uint64_t results) const;
  bool promisesToBeQuick(const ViewerState& state) const;
  void start(const std::shared_ptr<Culler>& culler, const ViewerState& state, double patience);
  void take(CulledFrame frame);

  const Scene& scene_;
  FrustumCuller standIn_;
  Wake wake_;
  CulledFrame frame_;
  bool isOwn_ = false;
  Latest latest_;
  std::optional<BackOff> backOff_;  ///< of the chosen culler, if that knows of occlusion
  std::uint64_t events_ = 0;
  std::atomic<bool> isLate_ = false;
  std::unique_ptr<Job<CulledFrame>> job_;
};

}  // namespace sightline
