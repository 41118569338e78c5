#pragma once

#include <deque>

#include "ui/session/culling/live_culling.h"

namespace sightline {

struct FrameSample {
  std::size_t culler = 0;
  bool switched = false;  ///< the frame before had another culler
  bool fallback = false;
  double frameMilliseconds = 0;
  double cullMilliseconds = 0;
  double triangles = 0;
};

/// What the latest frames cost, oldest first.
class FrameHistory {
 public:
  static constexpr std::size_t kLength = 240;

  void record(const CulledFrame& frame, double frameMilliseconds);
  void clear() { samples_.clear(); }
  const std::deque<FrameSample>& samples() const { return samples_; }

  /// A round value for the top of a plot. A spike or two in the past may exceed it, so as not to flatten the rest.
  double ceilingOf(double FrameSample::* value) const;

 private:
  std::deque<FrameSample> samples_;
};

}  // namespace sightline
