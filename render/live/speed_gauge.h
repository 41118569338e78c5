#pragma once

#include <deque>

#include "core/support/stopwatch.h"
#include "render/gl/objects.h"

namespace sightline {

/// Learns how long frames really take, for each millisecond of their estimates. A software rasteriser shares the
/// processor, so it is waited for. A graphics card times itself, and is asked some frames later, so that it and the
/// processor never wait for each other.
class SpeedGauge {
 public:
  explicit SpeedGauge(bool waits) : waits_(waits) {}

  void begin();
  /// An estimate of 0 leaves the frame out.
  void end(double estimatedMilliseconds);

  double slowness() const { return slowness_; }

 private:
  struct Frame {
    gl::Handle<gl::Kind::Query> query;
    double estimated = 0;
    double onProcessor = 0;
  };

  void collect();
  void learn(double estimated, double measured);

  bool waits_;
  double slowness_ = 1;
  double latestSurprise_ = 1;
  Stopwatch stopwatch_;
  std::deque<Frame> pending_;
};

}  // namespace sightline
