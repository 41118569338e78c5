#include "core/demo/kit/outline.h"

#include <algorithm>
#include <limits>

namespace sightline::demo {

float Segment::distanceTo(const Vec2& point) const {
  const Vec2 span = to - from;
  return glm::distance(point, at(std::clamp(glm::dot(point - from, span) / glm::dot(span, span), 0.0F, 1.0F)));
}

float areaOf(const Outline& outline) {
  float twice = 0;
  for (std::size_t i = 2; i < outline.size(); ++i)
    twice += glm::dot(inwardOf(outline[i - 1] - outline[0]), outline[i] - outline[0]);
  return twice / 2;
}

Vec2 middleOf(const Outline& outline) {
  Vec2 sum(0);
  for (std::size_t i = 2; i < outline.size(); ++i)
    sum += areaOf({outline[0], outline[i - 1], outline[i]}) * (outline[0] + outline[i - 1] + outline[i]);
  return sum / (3 * areaOf(outline));
}

float depthIn(const Outline& outline, const Vec2& point) {
  float depth = std::numeric_limits<float>::max();
  for (std::size_t i = 0; i < outline.size(); ++i) depth = std::min(depth, edgeOf(outline, i).depthOf(point));
  return depth;
}

float distanceToPath(std::span<const Vec2> path, const Vec2& point) {
  float distance = std::numeric_limits<float>::max();
  for (std::size_t i = 1; i < path.size(); ++i)
    distance = std::min(distance, Segment{path[i - 1], path[i]}.distanceTo(point));
  return distance;
}

Outline inset(const Outline& outline, std::span<const float> distances) {
  Outline result;
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const std::size_t previous = (i + outline.size() - 1) % outline.size();
    const Segment before = edgeOf(outline, previous);
    const Vec2 inward = edgeOf(outline, i).inward();
    const Vec2 shift = before.inward() * distances[previous];
    const float slide = (distances[i] - glm::dot(shift, inward)) / glm::dot(before.direction(), inward);
    result.push_back(outline[i] + shift + before.direction() * slide);
  }
  return result;
}

Outline inset(const Outline& outline, float distance) { return inset(outline, std::vector(outline.size(), distance)); }

Outline rounded(const Outline& outline, float reach) {
  Outline result;
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const Vec2 back = -edgeOf(outline, i + outline.size() - 1).direction() * reach;
    const Vec2 ahead = edgeOf(outline, i).direction() * reach;
    for (std::size_t step = 0; step < kPointsPerBend; ++step) {
      const float t = ratio(step, kPointsPerBend - 1);
      result.push_back(outline[i] + back * ((1 - t) * (1 - t)) + ahead * (t * t));
    }
  }
  return result;
}

}  // namespace sightline::demo
