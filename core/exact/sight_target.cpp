#include "core/exact/sight_target.h"

#include <algorithm>

namespace sightline {

SightTarget SightTarget::ofObject(const Scene& scene, ObjectId object, double time) {
  const Mesh& mesh = scene.meshOf(object);
  const DTransform pose(scene.transformAt(object, time));
  const auto placed = [&](std::uint32_t vertex) { return transformPoint(pose, DVec3(mesh.positions[vertex])); };
  SightTarget target;
  target.object_ = object;
  target.facets_.reserve(mesh.triangles.size());
  for (const auto& [a, b, c] : mesh.triangles) target.facets_.push_back({placed(a), placed(b), placed(c)});
  return target;
}

SightTarget SightTarget::ofBox(const Box& box) {
  SightTarget target;
  for (unsigned axis = 0; axis < 3; ++axis) {
    const unsigned across = 1U << ((axis + 1) % 3);
    const unsigned along = 1U << ((axis + 2) % 3);
    for (const unsigned side : {0U, 1U << axis})
      for (const unsigned step : {across, along})
        target.facets_.push_back({box.corner(side), box.corner(side | step), box.corner(side | across | along)});
  }
  return target;
}

SightTarget SightTarget::clipped(const DVec3& point, const DVec3& inward) const {
  SightTarget part;
  part.object_ = object_;
  for (const Facet& facet : facets_) {
    std::array<DVec3, 4> kept{};
    std::size_t count = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      const DVec3& next = facet[(i + 1) % 3];
      const double depth = glm::dot(facet[i] - point, inward);
      const double nextDepth = glm::dot(next - point, inward);
      if (depth >= 0) kept[count++] = facet[i];
      if ((depth >= 0) != (nextDepth >= 0)) kept[count++] = glm::mix(facet[i], next, depth / (depth - nextDepth));
    }
    for (std::size_t i = 2; i < count; ++i) part.facets_.push_back({kept[0], kept[i - 1], kept[i]});
  }
  return part;
}

TurnedBox SightTarget::bounds() const {
  const TurnedBox upright = boundsAt(0);
  const TurnedBox turned = boundsAt(yawOfLargestWall());
  return turned.halfSize.x * turned.halfSize.z < upright.halfSize.x * upright.halfSize.z ? turned : upright;
}

DVec3 SightTarget::randomPoint(Random& random) const {
  // Short of the very edge, which an object shares with its neighbours.
  constexpr double kLeastWeight = 1e-3;
  const Facet& facet = facets_[random.below(facets_.size())];
  const DVec3 drawn{random.unit(), random.unit(), random.unit()};
  const DVec3 weights = drawn * drawn * drawn * drawn + kLeastWeight;
  return (facet[0] * weights.x + facet[1] * weights.y + facet[2] * weights.z) / (weights.x + weights.y + weights.z);
}

TurnedBox SightTarget::boundsAt(double yaw) const {
  const TurnedBox frame{.yaw = yaw};
  const DVec3 across = frame.axis(0);
  const DVec3 along = frame.axis(2);
  DVec3 low(std::numeric_limits<double>::max());
  DVec3 high = -low;
  for (const Facet& facet : facets_)
    for (const DVec3& corner : facet) {
      const DVec3 offset(glm::dot(corner, across), corner.y, glm::dot(corner, along));
      low = glm::min(low, offset);
      high = glm::max(high, offset);
    }
  const DVec3 middle = (low + high) / 2.0;
  return {across * middle.x + frame.axis(1) * middle.y + along * middle.z, (high - low) / 2.0, yaw};
}

double SightTarget::yawOfLargestWall() const {
  DVec2 largest(0);
  for (const auto& [a, b, c] : facets_) {
    const DVec3 normal = glm::cross(b - a, c - a);
    if (const DVec2 level(normal.x, normal.z); glm::dot(level, level) > glm::dot(largest, largest)) largest = level;
  }
  return std::atan2(largest.x, largest.y);
}

Vec3 randomEyeInCube(Random& random) {
  return glm::clamp(Vec3{random.between(-3, 3), random.between(-3, 3), random.between(-3, 3)}, -1.0F, 1.0F);
}

}  // namespace sightline
