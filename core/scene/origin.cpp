#include "core/scene/origin.h"

#include <algorithm>
#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>

#include "core/scene/mesh_editing.h"
#include "core/scene/scene_builder.h"

namespace sightline {
namespace {

constexpr double kFarAway = 10'000;
/// Below this, a translation costs less than a tenth of a millimetre, whatever it cancels.
constexpr double kHarmlessTranslation = 1000;

/// For each instance that stands still: two opposite corners of its box, and a vertex to show where its bulk lies.
std::vector<DVec3> landmarksOf(const SceneDraft& draft) {
  const std::vector<Box> meshBounds = boundsOf(draft.meshes);
  std::vector<DVec3> points;
  points.reserve(3 * draft.instances.size());
  for (const Instance& instance : draft.instances) {
    if (instance.motion) continue;
    const Box& box = meshBounds[indexOf(instance.mesh)];
    DVec3 low = transformPoint(instance.transform, DVec3(box.min));
    DVec3 high = low;
    for (unsigned corner = 1; corner < 8; ++corner) {
      const DVec3 point = transformPoint(instance.transform, DVec3(box.corner(corner)));
      low = glm::min(low, point);
      high = glm::max(high, point);
    }
    const std::vector<Vec3>& vertices = draft.meshes[indexOf(instance.mesh)].positions;
    points.insert(points.end(), {low, high, transformPoint(instance.transform, DVec3(vertices[vertices.size() / 2]))});
  }
  return points;
}

/// Map coordinates stored in the vertices need a huge translation to bring them home. This moves that translation into
/// the vertices. Meshes with the same transform move alike, so the vertices that they share stay the same floats.
void cancelInVertices(SceneDraft& draft, double largestTranslation) {
  std::vector<std::optional<Vec3>> anchors(draft.meshes.size());
  for (const Instance& instance : draft.instances) {
    std::optional<Vec3>& anchor = anchors[indexOf(instance.mesh)];
    const DVec3 translation = instance.transform[3];
    if (anchor || instance.motion || largestComponent(glm::abs(translation)) <= largestTranslation) continue;
    const DVec3 home = glm::inverse(glm::dmat3(instance.transform)) * -translation;
    if (isUsablePoint(home)) anchor = Vec3(home);
  }
  for (std::size_t i = 0; i < anchors.size(); ++i)
    if (const std::optional<Vec3> anchor = anchors[i])
      for (Vec3& position : draft.meshes[i].positions) position -= *anchor;
  for (Instance& instance : draft.instances)
    if (const std::optional<Vec3> anchor = anchors[indexOf(instance.mesh)])
      instance.transform[3] = transformPoint(instance.transform, DVec3(*anchor));
}

}  // namespace

DVec3 originFor(std::vector<DVec3> points) {
  std::erase_if(points, [](const DVec3& point) { return !isUsablePoint(point); });
  const auto isNear = [](const DVec3& point) { return glm::length(point) < kFarAway / 2; };
  if (std::ranges::all_of(points, isNear)) return DVec3(0);
  DVec3 center;
  DVec3 median;
  for (int axis = 0; axis < 3; ++axis) {
    const auto along = [axis](const DVec3& point) { return point[axis]; };
    const auto [low, high] = std::ranges::minmax(points, {}, along);
    center[axis] = (low[axis] + high[axis]) / 2;
    const auto middle = points.begin() + std::ssize(points) / 2;
    std::ranges::nth_element(points, middle, {}, along);
    const DVec3& below =
        points.size() % 2 == 0 ? *std::ranges::max_element(points.begin(), middle, {}, along) : *middle;
    median[axis] = (below[axis] + (*middle)[axis]) / 2;
  }
  if (glm::length(center) > kFarAway && glm::distance(center, median) > kFarAway) center = median;
  return glm::length(center) > kFarAway ? glm::round(center) + 0.0 : DVec3(0);  // adding 0 turns -0 into 0
}

DVec3 moveToOrigin(SceneDraft& draft) {
  const std::vector<DVec3> landmarks = landmarksOf(draft);
  const DVec3 origin = originFor(landmarks);
  for (Instance& instance : draft.instances) instance.transform[3] -= origin;
  for (Route& route : draft.routes)
    for (Vec3& point : route.points) point = DVec3(point) - origin;
  const auto shift = [&](Camera& camera) {
    camera.eye -= origin;
    camera.target -= origin;
  };
  for (Camera& camera : draft.notes.tour) shift(camera);
  for (FileCamera& own : draft.notes.cameras) shift(own.camera);
  for (double& storey : draft.notes.storeys) storey -= origin.y;

  double reach = 0;
  for (const DVec3& point : landmarks) reach = std::max(reach, largestComponent(glm::abs(point - origin)));
  cancelInVertices(draft, std::max(2 * reach, kHarmlessTranslation));
  return origin;
}

}  // namespace sightline
