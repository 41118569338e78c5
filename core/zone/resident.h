#pragma once

#include "core/scene/scene.h"
#include "core/zone/screens/screens.h"

namespace sightline::zone {

/// What the sweep needs to know of an object before it looks at its screens or its mesh.
struct Resident {
  Box bounds;
  ObjectId object{};
  bool hasScreens = false;
  bool hasWalls = false;
  /// Its triangles are few enough to be tested, and may be hidden where its box is not.
  bool testsTriangles = false;
};

/// The time, in seconds, matters only for an object that moves.
Resident residentOf(const Scene& scene, const Screens& screens, ObjectId object, double time = 0);

}  // namespace sightline::zone
