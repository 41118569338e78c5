#include "ui/session/camera/obstacles.h"

#include <algorithm>
#include <cmath>

#include "core/geometry/tolerance.h"
#include "core/scene/doors.h"

namespace sightline {
namespace {

constexpr float kLongestLeafEdge = 1.5F;
constexpr float kLeastLeafTilt = 0.002F;  ///< radians; loose tiles and boards are laid straighter
constexpr int kMostLeavesOnARay = 64;

/// Up to two triangles that share an edge with this one. Positions count, for flat shading splits the vertices.
std::vector<std::size_t> edgeNeighbours(const Mesh& mesh, std::size_t triangle) {
  const std::array<Vec3, 3> own = mesh.corners(triangle);
  const auto isOwn = [&](const Vec3& corner) { return std::ranges::find(own, corner) != own.end(); };
  std::vector<std::size_t> found;
  for (std::size_t other = 0; other < mesh.triangles.size() && found.size() < 2; ++other)
    if (std::ranges::count_if(mesh.corners(other), isOwn) == 2) found.push_back(other);
  return found;
}

bool isLoose(const Mesh& mesh, std::size_t triangle) {
  const std::vector<std::size_t> neighbours = edgeNeighbours(mesh, triangle);
  return neighbours.empty() || (neighbours.size() == 1 && edgeNeighbours(mesh, neighbours[0]).size() == 1);
}

}  // namespace

std::optional<RayHit> Obstacles::firstHit(Ray ray) const {
  float passed = 0;
  for (int leaves = 0; leaves < kMostLeavesOnARay && ray.reach > 0; ++leaves) {
    std::optional<RayHit> hit = world_.rays().firstHit(ray);
    if (!hit) break;
    if (!isOpenDoorAt(world_.scene().object(hit->object), ray.origin + ray.direction * hit->distance) &&
        !isLeaf(*hit)) {
      hit->distance += passed;
      return hit;
    }
    const float skip = hit->distance + tolerance::slack(largestComponent(glm::abs(ray.origin)) + hit->distance);
    ray = {ray.origin + ray.direction * skip, ray.direction, ray.reach - skip};
    passed += skip;
  }
  return std::nullopt;
}

std::optional<float> Obstacles::depthBelow(const Vec3& point) const {
  if (!implied_) implied_.emplace(world_.scene(), world_.rays());
  const std::optional<Floor> floor = implied_->firstBelow(point, firstHit({point, {0, -1, 0}}));
  return floor ? std::optional(floor->depth) : std::nullopt;
}

bool Obstacles::isLeaf(const RayHit& hit) const {
  if (std::min(std::abs(hit.normal.y), std::hypot(hit.normal.x, hit.normal.z)) < kLeastLeafTilt) return false;
  const Object& object = world_.scene().object(hit.object);
  const Mesh& mesh = world_.scene().meshOf(hit.object);
  const auto [a, b, c] = mesh.corners(hit.triangle);
  for (const Vec3& edge : {b - a, c - b, a - c})
    if (glm::length(object.transform * Vec4(edge, 0)) > kLongestLeafEdge) return false;

  const auto [known, isNew] = loose_.try_emplace({object.mesh, hit.triangle});
  if (isNew) known->second = isLoose(mesh, hit.triangle);
  return known->second;
}

}  // namespace sightline
