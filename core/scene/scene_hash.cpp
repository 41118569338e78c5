#include "core/scene/scene_hash.h"

#include <xxhash.h>

#include "core/support/parallel.h"

namespace sightline {
namespace {

/// Chains hashes, so that the lengths of the arrays count as well as their bytes. Items must have no padding.
class Hasher {
 public:
  template <class Item>
  void addAll(std::span<const Item> items) {
    hash_ = XXH3_64bits_withSeed(items.data(), items.size_bytes(), hash_);
  }
  template <class Item>
  void add(const Item& item) {
    addAll(std::span(&item, 1));
  }

  std::uint64_t hash() const { return hash_; }

 private:
  std::uint64_t hash_ = 0;
};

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
    Hasher hasher;
    hasher.addAll<std::array<Vec3, 3>>(corners);
    hasher.addAll<std::uint8_t>(blocks);
    hashes[i] = hasher.hash();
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

  Hasher hasher;
  for (const Object& object : scene.objects) {
    hasher.add(meshHashes[indexOf(object.mesh)]);
    hasher.add(object.transform);
    hasher.add(object.moves);
  }
  hasher.addAll(scene.traffic.regions());
  return hasher.hash();
}

}  // namespace sightline
