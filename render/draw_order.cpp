#include "render/draw_order.h"

#include <algorithm>
#include <bit>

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

double feasibleDetail(const Scene& scene, std::span<const ObjectId> objects, double detail) {
  if (detail > 0 || scene.triangleCount <= kMostTrianglesInAFrame) return detail;
  return trianglesIn(scene, objects) > kMostTrianglesInAFrame ? kDetailOfHugeFrames : 0;
}

}  // namespace sightline
