#pragma once

#include <numbers>
#include <span>
#include <vector>

#include "core/geometry/vector.h"

/// Figures on the ground. A `Vec2` holds x and z.
namespace sightline::demo {

inline constexpr float kPi = std::numbers::pi_v<float>;
inline constexpr float kFullTurn = 2 * kPi;

/// A convex polygon whose inside lies towards `inwardOf` each edge, which is on the right of someone who walks along
/// it. Edge i runs from corner i to the next.
using Outline = std::vector<Vec2>;

template <class Part, class Whole>
float ratio(Part part, Whole whole) {
  return static_cast<float>(part) / static_cast<float>(whole);
}

inline Vec3 lifted(const Vec2& point, float height = 0) { return {point.x, height, point.y}; }
inline Vec2 flattened(const Vec3& point) { return {point.x, point.z}; }
inline Vec2 headingOf(float angle) { return {std::cos(angle), std::sin(angle)}; }
inline Vec2 inwardOf(const Vec2& direction) { return {-direction.y, direction.x}; }

struct Segment {
  Vec2 from{0};
  Vec2 to{0};

  float length() const { return glm::distance(from, to); }
  Vec2 direction() const { return glm::normalize(to - from); }
  Vec2 inward() const { return inwardOf(direction()); }
  Vec2 at(float share) const { return glm::mix(from, to, share); }
  /// How far a point lies on the inner side of the segment's line.
  float depthOf(const Vec2& point) const { return glm::dot(point - from, inward()); }
  float distanceTo(const Vec2& point) const;
};

inline Segment edgeOf(const Outline& outline, std::size_t i) {
  return {outline[i % outline.size()], outline[(i + 1) % outline.size()]};
}

float areaOf(const Outline& outline);
Vec2 middleOf(const Outline& outline);
/// The distance to the nearest edge's line: negative outside.
float depthIn(const Outline& outline, const Vec2& point);
float distanceToPath(std::span<const Vec2> path, const Vec2& point);

/// Moves each edge inwards by its own distance. An edge that is too short for that comes out reversed.
Outline inset(const Outline& outline, std::span<const float> distances);
Outline inset(const Outline& outline, float distance);

inline constexpr std::size_t kPointsPerBend = 7;
/// Replaces each corner by a bend of `kPointsPerBend` points, which starts and ends `reach` away from it.
Outline rounded(const Outline& outline, float reach);

}  // namespace sightline::demo
