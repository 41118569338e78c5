#include "core/walking/opening_camera.h"

#include <algorithm>

#include "core/walking/winding.h"

namespace sightline {
namespace {

/// Whether these are all one object that holds the eye. A room that is the whole scene may well be wound inside out.
bool isSmallShellAround(const Scene& scene, const std::vector<ObjectId>& seen, const Vec3& eye) {
  const Box& shell = scene.object(seen.front()).bounds;
  return std::ranges::count(seen, seen.front()) == std::ssize(seen) && shell.contains(eye) &&
         2 * glm::length(shell.size()) < glm::length(scene.bounds.size());
}

/// The median distance of what the picture shows, if that is worth a look.
std::optional<double> depthOfPicture(const World& world, const Camera& camera) {
  constexpr int kRaysEachWay = 16;
  constexpr std::size_t kFewestHits = 8;
  const Scene& scene = world.scene();
  std::vector<float> distances;
  std::vector<ObjectId> backs;
  for (int i = 0; i < kRaysEachWay * kRaysEachWay; ++i) {
    const DVec2 point = (DVec2(glm::ivec2(i % kRaysEachWay, i / kRaysEachWay)) + 0.5) * (2.0 / kRaysEachWay) - 1.0;
    const std::optional<RayHit> hit = world.rays().firstHit({camera.eye, camera.rayThrough(point.x, point.y)});
    if (!hit) continue;
    distances.push_back(hit->distance);
    if (!isFrontFace(scene, *hit)) backs.push_back(wholeOf(scene, hit->object));
  }
  if (distances.size() < kFewestHits) return std::nullopt;
  std::ranges::sort(distances);
  const float median = distances[distances.size() / 2];

  const bool facesAWall = median < std::min(0.5F, largestComponent(scene.bounds.size()) / 50);
  const bool isInShell = 2 * backs.size() > distances.size() && isSmallShellAround(scene, backs, camera.eye);
  return facesAWall || isInShell ? std::nullopt : std::optional<double>(median);
}

}  // namespace

std::optional<Camera> openingCameraOf(const World& world) {
  for (const FileCamera& own : world.scene().notes.cameras) {
    if (own.halfHeight > 0) continue;  // a plan or an elevation
    const Camera& camera = own.camera;
    if (const std::optional<double> depth = depthOfPicture(world, camera))
      return Camera{camera.eye, camera.eye + camera.axes().ahead * *depth, camera.fovDegrees};
  }
  return std::nullopt;
}

}  // namespace sightline
