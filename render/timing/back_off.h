#pragma once

#include <optional>

#include "core/culling/frustum_culler.h"
#include "render/detail/planner.h"

namespace sightline {

/// Says when a culler costs more time than it saves, so that frames should be culled by the frustum alone.
///
/// It keeps an account in milliseconds. The culler pays for its time, and earns the time that the triangles it hid
/// would have taken to draw, plus `kAllowance` of every frame. In debt, it rests until the allowance has paid for
/// another try. So a run of frames takes at most that share longer than with the frustum, and one try.
class BackOff {
 public:
  static constexpr double kAllowance = 0.025;

  struct Drawing {
    std::uint64_t triangles = 0;  ///< that were kept
    double milliseconds = 0;
    DrawTally drawn;  ///< needed only if it has an error
  };

  explicit BackOff(const Scene& scene) : scene_(scene), frustum_(scene) {}

  /// Whether the next frame should do without the culler.
  bool active() const { return active_; }

  /// Call it for each result of the culler. What comes before the first drawing is set-up, and is free. So is a frame
  /// that was culled although the back-off was active: if that one pays, it ends the back-off.
  void noteCulling(const View& view, std::uint64_t keptTriangles, double milliseconds);
  /// Call it for each frame, whatever culled it.
  void noteDrawing(const Drawing& drawing);

 private:
  double savingOf(const View& view, std::uint64_t keptTriangles, const Drawing& drawing);
  /// The balance at which the culler is tried again, and the most that it can save up.
  double stake() const;

  const Scene& scene_;
  FrustumCuller frustum_;
  std::optional<Drawing> latest_;
  double balance_ = 0;
  double costOfReturning_ = 0;  ///< what the first frame of the latest try lost: a culler that has rested is slower
  bool returning_ = true;
  bool active_ = false;
};

}  // namespace sightline
