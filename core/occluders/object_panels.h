#pragma once

#include "core/occluders/mesh_panels.h"

namespace sightline {

/// What one object hides with.
///
/// A joined wall that stands on the scene's lowest level continues below it, so that its foot lets no light past. That
/// holds for an eye above that level; for any other, raise the vertices back to it. Panel bounds leave the continuation
/// out.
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

/// Sheets under this many square metres are loose.
inline constexpr float kLooseSheetArea = 1;

inline float largestScale(const Transform& map) {
  return largestComponent(Vec3(glm::length(map[0]), glm::length(map[1]), glm::length(map[2])));
}

/// The `slack` of an object that places this mesh.
inline float slackOfPanels(const Object& object, const MeshPanels& mesh) {
  return tolerance::slack(object.bounds.magnitude() + mesh.magnitude * mesh.surface.metresPerUnit);
}

}  // namespace sightline
