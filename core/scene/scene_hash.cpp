#include "core/scene/scene_hash.h"

#include "core/support/chained_hash.h"
#include "core/support/parallel.h"

namespace sightline {
namespace {

/// Goes by corners, since the way in which vertices are shared follows normals and colours.
void hashMeshes(const Scene& scene, std::size_t first, std::span<std::uint64_t> hashes) {
  std::vector<std::array<Vec3, 3>> corners;
  std::vector<std::uint8_t> blocks;
  for (std::size_t i = 0; i < hashes.size(); ++i) {
    const Mesh& mesh = scene.meshes[first + i];
    corners.resize(mesh.triangles.size());
    for (std::size_t triangle = 0; triangle < corners.size(); ++triangle) corners[triangle] = mesh.corners(triangle);
    blocks.clear();
    for (const MeshPart& part : mesh.parts)
      blocks.insert(blocks.end(), part.triangleCount, scene.material(part.material).blocksSight() ? 1 : 0);
    ChainedHash hasher;
    hasher.addAll(corners);
    hasher.addAll(blocks);
    hashes[i] = hasher.value();
  }
}

}  // namespace

std::uint64_t hashScene(const Scene& scene) {
  constexpr std::size_t kMeshesInTask = 256;
  std::vector<std::uint64_t> meshHashes(scene.meshes.size());
  parallelFor((meshHashes.size() + kMeshesInTask - 1) / kMeshesInTask, [&](std::size_t task) {
    const std::size_t first = task * kMeshesInTask;
    hashMeshes(scene, first, std::span(meshHashes).subspan(first, std::min(kMeshesInTask, meshHashes.size() - first)));
  });

  ChainedHash hasher;
  for (const Object& object : scene.objects) {
    hasher.add(meshHashes[indexOf(object.mesh)]);
    hasher.add(object.transform);
    hasher.add(object.moves);
  }
  hasher.addAll(scene.traffic.regions());
  return hasher.value();
}

}  // namespace sightline
