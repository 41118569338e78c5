#include "core/walking/busiest_quarter.h"

namespace sightline {

Box busiestQuarter(const Scene& scene) {
  constexpr std::size_t kMostTries = 256;
  constexpr float kReach = 80;
  Box best;
  std::size_t mostTriangles = 0;
  for (std::size_t i = 0; i < scene.objects.size(); i += 1 + scene.objects.size() / kMostTries) {
    const Vec3 center = scene.objects[i].bounds.center();
    const Box column{{center.x - kReach, scene.bounds.min.y, center.z - kReach},
                     {center.x + kReach, scene.bounds.max.y, center.z + kReach}};
    Box quarter;
    std::size_t triangles = 0;
    scene.tree.search([&](const Box& bounds) { return bounds.overlaps(column); },
                      [&](std::uint32_t item) {
                        quarter.add(scene.objects[item].bounds);
                        triangles += scene.triangleCounts[item];
                      });
    if (triangles <= mostTriangles) continue;
    mostTriangles = triangles;
    best = quarter;
  }
  return best;
}

}  // namespace sightline
