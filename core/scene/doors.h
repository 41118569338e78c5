#pragma once

#include "core/scene/scene.h"

namespace sightline {

/// The size of something that stands upright and is flat, as a wall or a door is.
struct UprightPanel {
  float width = 0;
  float height = 0;
  float thickness = 0;
};

/// Measures an object along its largest face. None if that does not stand upright, or the object is a piece of a larger
/// one, or is too detailed for a wall or a door.
std::optional<UprightPanel> uprightPanelOf(const Scene& scene, ObjectId id);

/// Whether a walker passes through this point of an object. The bottom of a door stays, as its threshold.
inline bool isOpenDoorAt(const Object& object, const Vec3& point) {
  return object.isDoor && point.y > object.bounds.min.y + 0.05F;
}

/// Sets `isDoor` where a file that knows no classes has a door: by its name, or by a leaf's shape under a lintel.
void markDoors(Scene& scene);

}  // namespace sightline
