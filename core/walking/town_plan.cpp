#include "core/walking/town_plan.h"

#include <algorithm>

namespace sightline {
namespace {

constexpr float kSmallestBuilding = 2.5F;  ///< metres, each way

double planArea(const Box& box) { return double{box.size().x} * box.size().z; }

template <class Visit>
void visitNear(const Scene& scene, const Vec2& place, float reach, const Visit& visit) {
  const Box column{{place.x - reach, scene.bounds.min.y, place.y - reach},
                   {place.x + reach, scene.bounds.max.y, place.y + reach}};
  scene.tree.search([&](const Box& bounds) { return bounds.overlaps(column); },
                    [&](std::uint32_t object) { visit(idAt<ObjectId>(object)); });
}

}  // namespace

bool isTownWithoutGround(const Scene& scene) {
  std::size_t buildings = 0;
  double builtArea = 0;
  double otherArea = 0;
  double wholeArea = 0;  // of an object with its earlier pieces, which come in a row
  for (const Object& object : scene.objects) {
    wholeArea = planArea(object.bounds) + (object.piece.value_or(0) > 0 ? wholeArea : 0);
    if (wholeArea > planArea(scene.bounds) / 2) return false;  // terrain, or a shell around the rest
    const Vec3 size = object.bounds.size();
    const bool isBuilding = !object.piece && std::min({size.x, size.y, size.z}) >= kSmallestBuilding;
    buildings += isBuilding ? 1 : 0;
    (isBuilding ? builtArea : otherArea) += planArea(object.bounds);
  }
  return buildings > 1 && builtArea > otherArea;
}

std::optional<float> impliedGroundLevel(const Scene& scene, const Vec2& place) {
  constexpr float kReach = 12;
  Box neighbours;
  visitNear(scene, place, kReach, [&](ObjectId id) { neighbours.add(scene.object(id).bounds); });
  return neighbours.empty() ? std::nullopt : std::optional(neighbours.min.y);
}

Box busiestQuarter(const Scene& scene) {
  constexpr std::size_t kMostTries = 256;
  constexpr float kReach = 80;
  Box best;
  std::size_t mostTriangles = 0;
  for (std::size_t i = 0; i < scene.objects.size(); i += 1 + scene.objects.size() / kMostTries) {
    const Vec3 center = scene.objects[i].bounds.center();
    Box quarter;
    std::size_t triangles = 0;
    visitNear(scene, {center.x, center.z}, kReach, [&](ObjectId id) {
      quarter.add(scene.object(id).bounds);
      triangles += scene.trianglesOf(id);
    });
    if (triangles <= mostTriangles) continue;
    mostTriangles = triangles;
    best = quarter;
  }
  return best;
}

}  // namespace sightline
