#pragma once

#include "core/occluders/mesh_panels.h"

namespace sightline {

/// What one object hides with.
struct ObjectPanels {
  const Surface* surface = nullptr;
  std::span<const Panel> panels;  ///< those of the largest sheets first
  /// True: the panels are in scene coordinates, and share vertices with those of the objects that they touch. False:
  /// they are the mesh's own, to be placed by the object's transform.
  bool joined = false;
  float slack = 0;      ///< metres by which the panels may be off the object's real surface
  float area = 0;       ///< square metres
  float looseArea = 0;  ///< the part of `area` that is in small separate sheets, such as leaves
};

/// The scene's opaque, standing geometry as panels, for any culler to use.
///
/// A joined wall that stands on the scene's lowest level continues below it, so that its foot lets no light past. That
/// holds for an eye above `floorLevel()`; for any other, raise the vertices back to that level. Panel bounds leave the
/// continuation out.
class Occluders {
 public:
  explicit Occluders(const Scene& scene);
  Occluders(const Occluders&) = delete;
  Occluders& operator=(const Occluders&) = delete;

  const ObjectPanels& of(ObjectId object) const { return objects_[indexOf(object)]; }
  const MeshPanels& of(MeshId mesh) const { return meshes_[indexOf(mesh)]; }
  float floorLevel() const { return floorLevel_; }

 private:
  void joinObjects(const Scene& scene, std::span<const ObjectId> objects);

  float floorLevel_;
  std::vector<MeshPanels> meshes_;
  Surface joined_;
  std::vector<ObjectPanels> objects_;
};

}  // namespace sightline
