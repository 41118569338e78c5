#include "render/draw_order.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace sightline {

std::uint64_t trianglesIn(const Scene& scene, std::span<const ObjectId> objects) {
  std::uint64_t triangles = 0;
  for (const ObjectId object : objects) triangles += scene.trianglesOf(object);
  return triangles;
}

std::vector<ObjectId> nearestFirst(const Scene& scene, const View& view, std::span<const ObjectId> objects) {
  // The bits of a distance sort as the distance does, and the id settles ties the same way in every frame.
  std::vector<std::uint64_t> keys;
  keys.reserve(objects.size());
  for (const ObjectId object : objects) {
    const float distance = scene.boundsAt(object, view.time).distanceTo(view.camera.eye);
    keys.push_back(std::uint64_t{std::bit_cast<std::uint32_t>(distance)} << 32U | indexOf(object));
  }
  std::ranges::sort(keys);
  std::vector<ObjectId> sorted(keys.size());
  std::ranges::transform(keys, sorted.begin(), [](std::uint64_t key) { return idAt<ObjectId>(key & 0xFFFFFFFFU); });
  return sorted;
}

std::uint64_t keepWithin(const Scene& scene, std::uint64_t allowance, std::vector<ObjectId>& objects) {
  std::uint64_t triangles = 0;
  std::size_t count = 0;
  for (; count < objects.size(); ++count) {
    const std::uint64_t withNext = triangles + scene.trianglesOf(objects[count]);
    if (count > 0 && withNext > allowance) break;
    triangles = withNext;
  }
  objects.resize(count);
  return triangles;
}

std::uint64_t TriangleBudget::allowanceAfter(double timeSpent) const {
  // In steps, so that the far edge of the picture does not flicker with the time that culling takes.
  constexpr double kSteps = 8;
  const double left = std::clamp(std::round((1 - timeSpent) * kSteps), 2.0, kSteps) / kSteps;
  return static_cast<std::uint64_t>(static_cast<double>(allowance_) * left);
}

void TriangleBudget::learn(std::uint64_t trianglesDrawn, double timeUsed) {
  // Close to the target the allowance stands still, so that the far edge of the picture does not flicker.
  if (timeUsed > 0.8 && timeUsed < 1.05) return;

  const auto current = static_cast<double>(allowance_);
  const double fitting = static_cast<double>(trianglesDrawn) / std::max(timeUsed, 0.25);
  // A quick frame never lowers the allowance, and one slow frame, which may be a hiccup, only goes part of the way.
  const double next = timeUsed < 1 ? std::max(current, fitting) : std::min(current, std::sqrt(fitting * current));
  allowance_ = std::max(static_cast<std::uint64_t>(next), kFewestTriangles);
}

}  // namespace sightline
