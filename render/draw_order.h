#pragma once

#include <span>
#include <vector>

#include "core/culling/culler.h"
#include "core/scene/scene.h"

namespace sightline {

/// A frame with more triangles would take a minute without a graphics card, so it is never drawn in full.
inline constexpr std::uint64_t kMostTrianglesInAFrame = 300'000'000;
/// The error, in pixels, with which such a frame is drawn instead.
inline constexpr double kDetailOfHugeFrames = 1;

std::uint64_t trianglesIn(const Scene& scene, std::span<const ObjectId> objects);

/// The objects, in order of the distance from the eye to their boxes.
std::vector<ObjectId> nearestFirst(const Scene& scene, const View& view, std::span<const ObjectId> objects);

/// The detail that was asked for, unless that is full detail and the objects are too many for it.
double feasibleDetail(const Scene& scene, std::span<const ObjectId> objects, double detail);

}  // namespace sightline
