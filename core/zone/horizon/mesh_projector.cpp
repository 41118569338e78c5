#include "core/zone/horizon/mesh_projector.h"

namespace sightline::zone {

void MeshProjector::begin(const Sector& sector, std::span<const Vec3> positions, const Transform& placement) {
  sector_ = &sector;
  positions_ = positions;
  toLocal_ = {sector.turned(placement[0]), sector.turned(placement[1]), sector.turned(placement[2]),
              sector.toLocal(placement[3])};
  if (vertices_.size() < positions.size()) vertices_.resize(positions.size());
  projected_ = 0;
}

Window MeshProjector::windowOf(std::span<const Triangle> triangles) {
  std::uint32_t last = 0;
  for (const auto& [a, b, c] : triangles) last = std::max({last, a, b, c});
  if (last >= projected_) projectUpTo(last);

  Lanes least = vertices_[last];
  Lanes most = least;
  for (const auto& [a, b, c] : triangles) {
    least = lesser(lesser(least, vertices_[a]), lesser(vertices_[b], vertices_[c]));
    most = greater(greater(most, vertices_[a]), greater(vertices_[b], vertices_[c]));
  }
  if (const bool isAhead = most[3] * sector_->slack < 1; isAhead)
    return Window{pick<0, 1, 4, 5>(-least, most), most[3]}.within(sector_->whole);
  if (triangles.size() > 1) return sector_->whole;
  const auto local = [&](std::uint32_t vertex) { return transformPoint(toLocal_, DVec3(positions_[vertex])); };
  return sector_->windowOf({local(triangles[0][0]), local(triangles[0][1]), local(triangles[0][2])});
}

/// A vertex that is not clearly ahead of the eye gets a nearness that shows it.
void MeshProjector::projectUpTo(std::uint32_t last) {
  const DTransform map = toLocal_;
  const auto across = [&](int axis) { return DoubleLanes{map[axis].x, map[axis].y}; };
  const double leastDepth = sector_->slack / 2;
  for (std::uint32_t i = projected_; i <= last; ++i) {
    const DVec3 at(positions_[i]);
    const double depth = map[0].z * at.x + map[1].z * at.y + map[2].z * at.z + map[3].z;
    const Lanes local = roundedLanes(across(0) * at.x + across(1) * at.y + across(2) * at.z + across(3),
                                     DoubleLanes{depth > leastDepth ? depth : leastDepth, 1});
    vertices_[i] = local / pick<2, 2, 2, 2>(local);
  }
  projected_ = last + 1;
}

}  // namespace sightline::zone
