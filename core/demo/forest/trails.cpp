#include "core/demo/forest/trails.h"

#include <algorithm>

namespace sightline::demo {
namespace {

constexpr float kTrailHalfWidth = 0.95F;
constexpr float kRideHalfWidth = 1;
constexpr float kRideLength = 74;
constexpr float kClearingRadius = 3.2F;
constexpr int kTrailEnd = 80;  ///< the trail has a point for each whole x up to here, on both sides of the origin

Vec2 trailAt(float x) { return {x, 13 * std::sin(x / 21) + 3.6F * std::sin(x / 6.1F + 1)}; }

}  // namespace

Trails::Trails() {
  for (int x = -kTrailEnd; x <= kTrailEnd; ++x) trail_.push_back(trailAt(static_cast<float>(x)));
}

float Trails::distanceFrom(const Vec2& point) const {
  // Only the stretch of the trail at about the same x can be near enough to matter.
  constexpr long kStretch = 8;
  const long middle = std::clamp(std::lround(point.x) + kTrailEnd, kStretch, 2 * long{kTrailEnd} - kStretch);
  const auto stretch = std::span(trail_).subspan(static_cast<std::size_t>(middle - kStretch), 2 * kStretch + 1);
  float distance = distanceToPath(stretch, point) - kTrailHalfWidth;
  for (const float x : {-76.0F, -36.0F, 10.0F, 62.0F})
    distance = std::min(distance, glm::distance(trailAt(x), point) - kClearingRadius);
  for (const float x : {-20.0F, 26.0F}) {
    const Vec2 half(0, kRideLength / 2);
    distance = std::min(distance, Segment{trailAt(x) - half, trailAt(x) + half}.distanceTo(point) - kRideHalfWidth);
  }
  return distance;
}

}  // namespace sightline::demo
