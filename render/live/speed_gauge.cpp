#include "render/live/speed_gauge.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace sightline {

void SpeedGauge::begin() {
  stopwatch_ = {};
  if (waits_) return;
  collect();
  glBeginQuery(GL_TIME_ELAPSED, pending_.emplace_back().query.name());
}

void SpeedGauge::end(double estimatedMilliseconds) {
  if (waits_) {
    glFinish();
    learn(estimatedMilliseconds, stopwatch_.milliseconds());
    return;
  }
  glEndQuery(GL_TIME_ELAPSED);
  pending_.back().estimated = estimatedMilliseconds;
  pending_.back().onProcessor = stopwatch_.milliseconds();
}

void SpeedGauge::collect() {
  for (; !pending_.empty(); pending_.pop_front()) {
    const Frame& frame = pending_.front();
    GLint ready = GL_FALSE;
    glGetQueryObjectiv(frame.query.name(), GL_QUERY_RESULT_AVAILABLE, &ready);
    if (ready == GL_FALSE) return;
    GLuint64 nanoseconds = 0;
    glGetQueryObjectui64v(frame.query.name(), GL_QUERY_RESULT, &nanoseconds);
    learn(frame.estimated, std::max(frame.onProcessor, static_cast<double>(nanoseconds) / 1e6));
  }
}

/// One slow frame may be a hiccup, so each goes only a part of the way. Two in a row are none.
void SpeedGauge::learn(double estimated, double measured) {
  constexpr double kSurprising = 2;
  if (estimated <= 0) return;
  const double surprise = measured / (estimated * slowness_);
  const double confirmed = std::min(surprise, std::exchange(latestSurprise_, surprise));
  if (confirmed > kSurprising) {
    slowness_ *= confirmed;
    latestSurprise_ = 1;
  } else {
    slowness_ *= std::pow(std::clamp(surprise, 1 / 3.0, 3.0), 0.2);
  }
}

}  // namespace sightline
