#include "core/scene/doors.h"

#include <algorithm>

#include "core/scene/placed_triangles.h"
#include "core/support/text.h"

namespace sightline {
namespace {

constexpr float kLowestDoor = 1.75F;
constexpr float kLargestGate = 6;

bool isNamedAsDoor(const std::string& name) {
  const std::string lower = lowerCase(name);
  const auto isInName = [&](const char* word) { return lower.find(word) != std::string::npos; };
  return std::ranges::any_of(std::array{"door", "tür", "tuer", "deur", "porte", "puerta"}, isInName) &&
         std::ranges::none_of(std::array{"wall", "indoor", "outdoor"}, isInName);
}

bool isUnderLintel(const Scene& scene, const Box& leaf) {
  constexpr float kThickestWall = 0.7F;
  const Vec3 above(leaf.center().x, leaf.max.y + 0.2F, leaf.center().z);
  bool found = false;
  scene.tree.search([&](const Box& box) { return !found && box.contains(above); },
                    [&](std::uint32_t item) {
                      // A panel as high as a storey that starts here is the next one of a stack.
                      const Box& box = scene.objects[item].bounds;
                      if (box.min.y > leaf.center().y && box.size().y > kLowestDoor) return;
                      const std::optional<UprightPanel> wall = uprightPanelOf(scene, idAt<ObjectId>(item));
                      found = wall && wall->thickness < kThickestWall;
                    });
  return found;
}

bool isShapedAsDoor(const Scene& scene, ObjectId id) {
  constexpr float kHighestLeaf = 2.45F;
  constexpr float kNarrowestLeaf = 0.6F;
  constexpr float kWidestLeaf = 1.3F;
  constexpr float kThickestLeaf = 0.2F;
  const Box& box = scene.object(id).bounds;
  if (box.size().y > kHighestLeaf || std::max(box.size().x, box.size().z) > kWidestLeaf) return false;
  const auto isOpaque = [&](const MeshPart& part) { return scene.material(part.material).blocksSight(); };
  if (std::ranges::none_of(scene.meshOf(id).parts, isOpaque) || !isUnderLintel(scene, box)) return false;
  const std::optional<UprightPanel> leaf = uprightPanelOf(scene, id);
  return leaf && leaf->width >= kNarrowestLeaf && leaf->thickness <= kThickestLeaf;
}

}  // namespace

std::optional<UprightPanel> uprightPanelOf(const Scene& scene, ObjectId id) {
  constexpr std::size_t kMostTriangles = 500;
  if (scene.object(id).piece || scene.trianglesOf(id) > kMostTriangles) return std::nullopt;
  DVec3 largest(0);
  forEachPlacedTriangle(scene, id, [&](const PlacedTriangle& corners) {
    if (const DVec3 area = vectorAreaOf(corners); glm::dot(area, area) > glm::dot(largest, largest)) largest = area;
  });
  if (std::abs(largest.y) >= 0.05 * glm::length(largest)) return std::nullopt;

  const Vec3 across(glm::normalize(largest));
  Box extent;
  for (const Vec3& position : scene.meshOf(id).positions) {
    const Vec3 arm = scene.object(id).transform * Vec4(position, 0);
    extent.add(Vec3(arm.x * across.z - arm.z * across.x, arm.y, glm::dot(arm, across)));
  }
  return UprightPanel{extent.size().x, extent.size().y, extent.size().z};
}

void markDoors(Scene& scene) {
  if (std::ranges::any_of(scene.objects, &Object::isDoor)) return;
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    Object& object = scene.objects[i];
    const Vec3 size = object.bounds.size();
    if (object.piece || size.y < kLowestDoor || largestComponent(size) > kLargestGate) continue;
    object.isDoor = isNamedAsDoor(object.name) || isShapedAsDoor(scene, idAt<ObjectId>(i));
  }
}

}  // namespace sightline
