#pragma once

#include "core/pvs/view_cell.h"
#include "core/scene/scene.h"

/// What the numbers in a `VisibleSet` stand for in a scene.
namespace sightline {

inline std::size_t memberCount(const Scene& scene) { return scene.objects.size() + scene.traffic.regions().size(); }

inline bool isObjectMember(const Scene& scene, std::uint32_t member) { return member < scene.objects.size(); }

inline std::uint32_t memberOf(const Scene& scene, RegionId region) {
  return static_cast<std::uint32_t>(scene.objects.size() + indexOf(region));
}

/// An object's own number, or for a moving one that of the region that it is in.
inline std::uint32_t memberOf(const Scene& scene, ObjectId object, double time) {
  const Mover* mover = scene.traffic.find(object);
  return mover != nullptr ? memberOf(scene, scene.traffic.regionOf(*mover, time)) : indexOf(object);
}

inline const Box& boundsOfMember(const Scene& scene, std::uint32_t member) {
  return isObjectMember(scene, member) ? scene.objects[member].bounds
                                       : scene.traffic.regions()[member - scene.objects.size()];
}

}  // namespace sightline
