#pragma once

#include <optional>
#include <vector>

#include "core/scene/scene.h"
#include "render/placement.h"

namespace sightline {

/// How a scene's objects use one of its meshes.
struct MeshUse {
  std::uint32_t objects = 0;
  ObjectId first{};
  float largestScale = 0;
  std::optional<ObjectId> owner;  ///< the object that has the mesh to itself and stands still, if there is one
};

std::vector<MeshUse> usesOfMeshes(const Scene& scene);

/// A plain scene has no textures and no vertex colours, so nothing in it tells one house from the next or shows how far
/// away a wall is. It is drawn like an architect's model: see `Paint`, and the ruling in shaders/surface.frag.
bool isPlain(const Scene& scene);

/// Below 1 for a material that transmits light.
float opacityOf(const Material& material);

/// Gives vertices their colours, before texture and light. In a plain scene each owner gets a slight tone of its own,
/// its walls darken towards their foot, and the ground is darker than the roofs.
class Paint {
 public:
  Paint(const Scene& scene, std::optional<ObjectId> owner, bool plain);

  bool plain() const { return plain_; }
  std::optional<ObjectId> owner() const { return owner_; }
  /// From the mesh's coordinates to those that `colorOf` takes: the scene's, if there is an owner.
  const Transform& placement() const { return placement_; }

  /// Gamma-encoded, with straight alpha.
  Vec4 colorOf(const Mesh& mesh, std::uint32_t vertex, const Material& material, const Vec3& position,
               const Vec3& normal) const;

 private:
  Vec3 reliefAt(const Vec3& position, const Vec3& normal) const;

  std::optional<ObjectId> owner_;
  bool plain_;
  Transform placement_{1};
  Box object_;
  Box scene_;
  bool whole_ = true;
  Vec3 tone_{1};
};

}  // namespace sightline
