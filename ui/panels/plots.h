#pragma once

#include "ui/session/measuring/frame_history.h"

namespace sightline {

/// Frame time, cull time and triangles of the latest frames, marked where the culler was switched.
class Plots {
 public:
  /// The plots hold still while the pointer is on them, for moving it makes frames too.
  void record(const CulledFrame& frame, double frameMilliseconds);
  void clear() { history_.clear(); }
  /// Fills the width of the current window.
  void show();

 private:
  FrameHistory history_;
  bool pointedAt_ = false;
};

}  // namespace sightline
