#include "core/scene/scene_hash.h"

#include <xxhash.h>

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
std::uint64_t hashMesh(const Scene& scene, const Mesh& mesh) {
  std::vector<std::array<Vec3, 3>> corners(mesh.triangles.size());
  for (std::size_t i = 0; i < corners.size(); ++i) corners[i] = mesh.corners(i);
  std::vector<std::uint8_t> blocks;
  for (const MeshPart& part : mesh.parts)
    blocks.insert(blocks.end(), part.triangleCount, scene.material(part.material).blocksSight() ? 1 : 0);
  Hasher hasher;
  hasher.addAll<std::array<Vec3, 3>>(corners);
  hasher.addAll<std::uint8_t>(blocks);
  return hasher.hash();
}

}  // namespace

std::uint64_t hashScene(const Scene& scene) {
  std::vector<std::uint64_t> meshHashes;
  meshHashes.reserve(scene.meshes.size());
  for (const Mesh& mesh : scene.meshes) meshHashes.push_back(hashMesh(scene, mesh));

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
