#include "render/detail/copies.h"

#include <algorithm>

#include "core/support/chained_hash.h"
#include "core/support/parallel.h"

namespace sightline {

std::uint64_t hashOfLooks(const Mesh& mesh) {
  ChainedHash hash;
  hash.addAll(mesh.positions, mesh.normals, mesh.uvs, mesh.colors, mesh.triangles, mesh.parts);
  return hash.value();
}

std::vector<Copy> findCopies(const Scene& scene) {
  const auto isSolid = [&](const MeshPart& part) {
    return scene.material(part.material).blocksSight() || scene.material(part.material).isCutOut();
  };
  std::vector<std::optional<std::uint64_t>> looks(scene.meshes.size());
  parallelFor(looks.size(), [&](std::size_t i) {
    if (std::ranges::all_of(scene.meshes[i].parts, isSolid)) looks[i] = hashOfLooks(scene.meshes[i]);
  });
  std::vector<std::pair<std::uint64_t, ObjectId>> keys;
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    const Object& object = scene.objects[i];
    const std::optional<std::uint64_t> look = looks[indexOf(object.mesh)];
    if (object.moves || !look) continue;
    ChainedHash hash(*look);
    hash.add(object.transform);
    keys.emplace_back(hash.value(), idAt<ObjectId>(i));
  }
  std::ranges::sort(keys);

  std::vector<Copy> copies;
  std::uint32_t families = 0;
  for (auto first = keys.begin(), end = first; first != keys.end(); first = end) {
    end = std::find_if(first, keys.end(), [&](const auto& key) { return key.first != first->first; });
    if (end - first == 1) continue;
    for (const auto& key : std::span(first, end)) copies.push_back({key.second, families});
    ++families;
  }
  std::ranges::sort(copies, {}, &Copy::object);
  return copies;
}

}  // namespace sightline
