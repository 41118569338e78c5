#include "tests/support/sight_oracle.h"

#include <algorithm>

namespace sightline::test {
namespace {

bool meetsBox(const DVec3& from, const DVec3& along, const Box& box) {
  const DVec3 a = (DVec3(box.min) - 0.01 - from) / along;
  const DVec3 b = (DVec3(box.max) + 0.01 - from) / along;
  return std::max(largestComponent(glm::min(a, b)), 0.0) <= std::min(-largestComponent(-glm::max(a, b)), 1.0);
}

bool meetsTriangle(const DVec3& from, const DVec3& along, const std::array<DVec3, 3>& corners, double overlap) {
  const DVec3 normal = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
  const double share = glm::dot(normal, corners[0] - from) / glm::dot(normal, along);
  if (std::isnan(share) || share <= 0 || share >= 1) return false;
  for (std::size_t i = 0; i < 3; ++i) {
    const DVec3 inwards = glm::cross(normal, corners[(i + 1) % 3] - corners[i]);
    const double inside = glm::dot(inwards, from + along * share - corners[i]);
    if (inside < 0 && inside < -overlap * glm::length(inwards)) return false;
  }
  return true;
}

}  // namespace

SightOracle::SightOracle(const Scene& scene, double overlap)
    : scene_(scene), overlap_(overlap), triangles_(scene.objects.size()), opaque_(scene.objects.size()) {
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    const Mesh& mesh = scene.meshOf(all_.emplace_back(idAt<ObjectId>(i)));
    const DTransform placement(scene.objects[i].transform);
    const auto place = [&](const Vec3& point) { return transformPoint(placement, DVec3(point)); };
    for (const MeshPart& part : mesh.parts) {
      for (std::uint32_t t = part.firstTriangle; t < part.firstTriangle + part.triangleCount; ++t) {
        const auto [a, b, c] = mesh.corners(t);
        triangles_[i].push_back({place(a), place(b), place(c)});
        if (scene.material(part.material).blocksSight() && !scene.objects[i].moves)
          opaque_[i].push_back(triangles_[i].back());
      }
    }
  }
}

DVec3 SightOracle::randomPointOn(ObjectId object, Random& random) const {
  const std::vector<Corners>& triangles = triangles_[indexOf(object)];
  const Corners& corners = triangles[random.below(triangles.size())];
  DVec3 weights = DVec3{random.unit(), random.unit(), random.unit()} + 0.01;
  if (random.chance(0.7F)) weights *= weights * weights * weights;
  return (corners[0] * weights.x + corners[1] * weights.y + corners[2] * weights.z) /
         (weights.x + weights.y + weights.z);
}

bool SightOracle::isBlocked(const DVec3& from, const DVec3& to, std::span<const ObjectId> objects) const {
  // Stopping short lets the surface that `to` lies on be seen.
  const DVec3 along = to - from - glm::normalize(to - from) * 1e-6;
  return std::ranges::any_of(objects, [&](ObjectId id) {
    return meetsBox(from, along, scene_.object(id).bounds) &&
           std::ranges::any_of(opaque_[indexOf(id)],
                               [&](const Corners& c) { return meetsTriangle(from, along, c, overlap_); });
  });
}

}  // namespace sightline::test
