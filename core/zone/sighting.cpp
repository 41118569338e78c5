#include "core/zone/sighting.h"

#include <algorithm>
#include <cmath>
#include <glm/trigonometric.hpp>

namespace sightline::zone {
namespace {

/// Covers this close to a span, in bearing or elevation, may be needed to settle the doubt at its edge.
constexpr double kBesideSpan = 0.02;

double degreesOf(double slope) { return glm::degrees(std::atan(slope)); }

}  // namespace

Sighting sightingOf(const Occlusion& occlusion, const Box& box) {
  const Horizon& horizon = *std::ranges::max_element(occlusion.horizons(), {}, [&](const Horizon& each) {
    const Span span = each.sector().windowOf(box).spanOrNone();
    return span.right - span.left;
  });
  const Span span = horizon.sector().windowOf(box).spanOrNone();
  const double perDepth = 1 / std::hypot(1.0, (span.left + span.right) / 2);
  return {horizon, span, degreesOf(span.right) - degreesOf(span.left), degreesOf(span.low.ahead * perDepth),
          degreesOf(span.high.ahead * perDepth)};
}

std::vector<std::pair<const Sector*, Cover>> coversBefore(const Occlusion& occlusion, const Box& box) {
  std::vector<std::pair<const Sector*, Cover>> found;
  for (const Horizon& horizon : occlusion.horizons()) {
    const Span subject = horizon.sector().windowOf(box).spanOrNone();
    if (subject.empty()) continue;
    const double farthest = horizon.sector().depthsOf(box)[1];
    for (Cover cover : horizon.covers()) {
      Span& span = cover.span;
      span.left = std::max(span.left, subject.left - kBesideSpan);
      span.right = std::min(span.right, subject.right + kBesideSpan);
      if (span.empty() || span.greatest(span.nearness) * farthest < 1) continue;
      if (span.greatest(span.high) < subject.low.ahead - kBesideSpan) continue;
      if (span.least(span.low) <= subject.high.ahead + kBesideSpan) found.emplace_back(&horizon.sector(), cover);
    }
  }
  return found;
}

}  // namespace sightline::zone
