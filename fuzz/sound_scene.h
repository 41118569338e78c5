#pragma once

#include <algorithm>
#include <optional>

#include "core/io/reader.h"
#include "core/scene/scene_hash.h"
#include "core/support/parallel.h"
#include "core/support/text.h"
#include "fuzz/fuzzing.h"

namespace sightline::fuzz {

inline void requireSound(const Mesh& mesh, std::size_t materialCount) {
  const std::size_t count = mesh.positions.size();
  for (const std::size_t size : {mesh.normals.size(), mesh.uvs.size(), mesh.colors.size()})
    require(size == 0 || size == count, "an attribute covers all vertices or none");
  for (const Triangle& triangle : mesh.triangles) require(std::ranges::max(triangle) < count, "vertices exist");
  std::size_t covered = 0;
  for (const MeshPart& part : mesh.parts) {
    require(part.firstTriangle == covered && indexOf(part.material) < materialCount, "parts are in order");
    covered += part.triangleCount;
  }
  require(covered == mesh.triangles.size(), "parts cover the triangles");
}

inline void requireSound(const Scene& scene) {
  for (const Mesh& mesh : scene.meshes) requireSound(mesh, scene.materials.size());
  for (const Material& material : scene.materials) {
    require(!material.texture || indexOf(*material.texture) < scene.textures.size(), "textures exist");
    require(!material.blocksSight() || material.color.a == 1, "what hides things is drawn opaque");
  }
  for (const Object& object : scene.objects) {
    require(!scene.meshes.at(indexOf(object.mesh)).triangles.empty(), "an object has triangles");
    require(std::isfinite(object.bounds.magnitude()), "an object has a place");
    require(toUtf8(object.name) == object.name, "names are UTF-8");
  }
}

/// Builds and checks the scene that `read` gives, and returns its hash, or nothing if the file is refused.
template <class Read>
std::optional<std::uint64_t> hashOfSoundScene(const Read& read) {
  [[maybe_unused]] static const bool serial = (limitThreads(1), true);
  try {
    const Scene scene = buildScene(read().draft);
    requireSound(scene);
    return hashScene(scene);
  } catch (const FormatError& error) {
    require(!std::string_view(error.what()).empty(), "a refusal has a cause");
    return std::nullopt;
  }
}

}  // namespace sightline::fuzz
