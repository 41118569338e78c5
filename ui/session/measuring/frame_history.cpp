#include "ui/session/measuring/frame_history.h"

#include <algorithm>
#include <cmath>

namespace sightline {
namespace {

constexpr std::size_t kSpikesIgnored = 2;

/// The next 1, 2 or 5 times a power of ten.
double roundedUp(double value) {
  if (value <= 0) return 1;
  const double power = std::pow(10.0, std::floor(std::log10(value)));
  for (const double factor : {1, 2, 5})
    if (factor * power >= value) return factor * power;
  return 10 * power;
}

}  // namespace

void FrameHistory::record(const CulledFrame& frame, double frameMilliseconds) {
  samples_.push_back({.culler = frame.culler,
                      .switched = !samples_.empty() && samples_.back().culler != frame.culler,
                      .fallback = frame.result.fallback,
                      .frameMilliseconds = frameMilliseconds,
                      .cullMilliseconds = frame.milliseconds,
                      .triangles = static_cast<double>(frame.triangles)});
  if (samples_.size() > kLength) samples_.pop_front();
}

double FrameHistory::ceilingOf(double FrameSample::* value) const {
  if (samples_.empty()) return 1;
  std::vector<double> values(samples_.size());
  std::ranges::transform(samples_, values.begin(), value);
  std::ranges::sort(values, std::greater());
  return roundedUp(std::max(values[std::min(kSpikesIgnored, values.size() - 1)], samples_.back().*value));
}

}  // namespace sightline
