#pragma once

#include <span>
#include <vector>

#include "core/culling/culler.h"
#include "core/scene/scene.h"

namespace sightline {

/// A frame with more triangles would take a minute without a graphics card, so no command draws it in full.
inline constexpr std::uint64_t kMostTrianglesInAFrame = 300'000'000;

std::uint64_t trianglesIn(const Scene& scene, std::span<const ObjectId> objects);

/// The objects, in order of the distance from the eye to their boxes.
std::vector<ObjectId> nearestFirst(const Scene& scene, const View& view, std::span<const ObjectId> objects);

/// Cuts the list off where it would pass `allowance` triangles, though never before its first object, and returns the
/// triangles that are left.
std::uint64_t keepWithin(const Scene& scene, std::uint64_t allowance, std::vector<ObjectId>& objects);

}  // namespace sightline
