#include "render/self_contact.h"

#include <algorithm>

#include "core/geometry/tolerance.h"

namespace sightline {
namespace {

/// How far each corner of a triangle lies in front of a plane.
using Heights = std::array<double, 3>;

double lowest(const Heights& heights) { return glm::min(heights[0], glm::min(heights[1], heights[2])); }
double highest(const Heights& heights) { return glm::max(heights[0], glm::max(heights[1], heights[2])); }

/// Whether the corners neither stay off the plane nor lie in it.
bool mayMeetPlane(const Heights& heights, double margin) {
  const double low = lowest(heights);
  const double high = highest(heights);
  const bool liesInIt = std::max(-low, high) <= margin;
  const bool staysOff = std::max(low, -high) > margin;
  return !liesInIt && !staysOff;
}

class Face {
 public:
  Face(std::span<const Vec3> positions, const Triangle& corners)
      : corners_(corners),
        points_{positions[corners[0]], positions[corners[1]], positions[corners[2]]},
        normal_(glm::normalize(glm::cross(points_[1] - points_[0], points_[2] - points_[0]))),
        offset_(glm::dot(normal_, points_[0])) {}

  /// Faces in one plane never count: a surface cannot pass through itself without leaving that plane somewhere.
  bool mayTouch(const Face& other, double margin) const {
    const Heights theirs = heightsOf(other);
    if (!mayMeetPlane(theirs, margin)) return false;
    const Heights ours = other.heightsOf(*this);
    if (lowest(ours) > margin || highest(ours) < -margin) return false;
    return isReachedBy(other, theirs, margin) || other.isReachedBy(*this, ours, margin);
  }

 private:
  Heights heightsOf(const Face& other) const {
    const auto heightOf = [&](const DVec3& point) { return glm::dot(normal_, point) - offset_; };
    return {heightOf(other.points_[0]), heightOf(other.points_[1]), heightOf(other.points_[2])};
  }

  bool isReachedBy(const Face& other, const Heights& heights, double margin) const {
    for (int i = 0, j = 2; i < 3; j = i++) {
      if (!mayMeetPlane({heights[i], heights[j], heights[j]}, margin)) continue;
      if (hasCorner(other.corners_[i]) || hasCorner(other.corners_[j])) continue;
      const double share = std::clamp(heights[i] / (heights[i] - heights[j]), 0.0, 1.0);
      if (mayHold(glm::mix(other.points_[i], other.points_[j], share), margin)) return true;
    }
    return false;
  }

  bool hasCorner(std::uint32_t corner) const {
    return corners_[0] == corner || corners_[1] == corner || corners_[2] == corner;
  }

  bool mayHold(const DVec3& point, double margin) const {
    for (int i = 0, j = 2; i < 3; j = i++) {
      const DVec3 side = points_[i] - points_[j];
      const double inside = glm::dot(glm::cross(normal_, side), point - points_[j]);
      if (inside < 0 && inside * inside > margin * margin * glm::dot(side, side)) return false;
    }
    return true;
  }

  Triangle corners_;
  std::array<DVec3, 3> points_;
  DVec3 normal_;  ///< not a number where the face has no area, which makes every test doubt
  double offset_;
};

bool overlapInPlan(const Box& a, const Box& b) {
  const Vec3 gap = glm::max(a.min - b.max, b.min - a.max);
  return std::max(gap.x, gap.z) <= 0;
}

}  // namespace

bool mayTouchItself(std::span<const Vec3> positions, std::span<const Triangle> triangles) {
  constexpr std::size_t kMostPairsPerFace = 500;
  std::vector<Face> faces;
  std::vector<std::pair<Box, std::uint32_t>> boxes;
  faces.reserve(triangles.size());
  Box bounds;
  for (const Triangle& triangle : triangles) {
    Box box;
    for (const std::uint32_t corner : triangle) box.add(positions[corner]);
    bounds.add(box);
    boxes.emplace_back(box, faces.size());
    faces.emplace_back(positions, triangle);
  }
  std::ranges::sort(boxes, {}, [](const auto& entry) { return entry.first.min.y; });

  const double margin = tolerance::weld(bounds.magnitude());
  std::size_t pairs = 0;
  std::vector<std::uint32_t> close(faces.size());
  for (auto entry = boxes.begin(); entry != boxes.end(); ++entry) {
    const auto& [box, face] = *entry;
    // Overlaps are hard to predict, so they are listed without a branch.
    std::size_t count = 0;
    for (auto other = entry + 1; other != boxes.end() && other->first.min.y <= box.max.y; ++other, ++pairs) {
      close[count] = other->second;
      count += static_cast<std::size_t>(overlapInPlan(box, other->first));
    }
    for (const std::uint32_t other : std::span(close).first(count))
      if (faces[face].mayTouch(faces[other], margin)) return true;
    if (pairs > kMostPairsPerFace * faces.size()) return true;
  }
  return false;
}

}  // namespace sightline
