#include "core/zone/foliage/leaves.h"

#include <algorithm>
#include <numeric>

#include "core/scene/cutout.h"

namespace sightline::zone {
namespace {

constexpr std::size_t kBinsPerSide = 5;

/// Directions are binned on three faces of a cube, so that opposite ones fall together.
std::size_t facingBinOf(const DVec3& normal) {
  const DVec3 size = glm::abs(normal);
  int axis = size.x >= size.z ? 0 : 2;
  if (size.y > size[axis]) axis = 1;
  const auto binAlong = [&](int offset) {
    const double share = (normal[(axis + offset) % 3] / normal[axis] + 1) / 2;
    return std::min(static_cast<std::size_t>(share * kBinsPerSide), kBinsPerSide - 1);
  };
  return (static_cast<std::size_t>(axis) * kBinsPerSide + binAlong(1)) * kBinsPerSide + binAlong(2);
}

/// Whether the three commonest directions hold less than half of the opaque area. In a box they hold all of it.
bool facesEveryWay(const Scene& scene, const Mesh& mesh) {
  std::array<double, 3 * kBinsPerSide * kBinsPerSide> areas{};
  for (const MeshPart& part : mesh.parts) {
    if (!scene.material(part.material).blocksSight()) continue;
    for (std::uint32_t i = 0; i < part.triangleCount; ++i) {
      const auto [a, b, c] = mesh.corners(part.firstTriangle + i);
      const DVec3 normal = glm::cross(DVec3(b) - DVec3(a), DVec3(c) - DVec3(a));
      if (const double area = glm::length(normal); area > 0) areas[facingBinOf(normal)] += area;
    }
  }
  std::ranges::sort(areas, std::greater{});
  return 2 * (areas[0] + areas[1] + areas[2]) < std::accumulate(areas.begin(), areas.end(), 0.0);
}

}  // namespace

std::vector<MeshPart> foliageOf(const Scene& scene, const Mesh& mesh) {
  const bool opaqueCounts = facesEveryWay(scene, mesh);
  std::vector<MeshPart> parts;
  for (const MeshPart& part : mesh.parts) {
    const Material& material = scene.material(part.material);
    if (mayBeCutOut(material) || (opaqueCounts && material.blocksSight())) parts.push_back(part);
  }
  return parts;
}

}  // namespace sightline::zone
