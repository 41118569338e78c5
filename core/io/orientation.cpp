#include "core/io/orientation.h"

#include <glm/mat3x3.hpp>
#include <map>
#include <utility>

#include "core/io/file_cameras.h"
#include "core/scene/origin.h"

namespace sightline {
namespace {

/// What a draft's triangles say about its up axis.
struct Survey {
  Box bounds;
  double area = 0;
  /// For each axis as up, the area of plumb walls at odd headings. A face along two axes would speak for both.
  DVec3 wallArea{0};

  void add(const DVec3& a, const DVec3& b, const DVec3& c) {
    for (const DVec3& corner : {a, b, c}) bounds.add(Vec3(corner));
    const DVec3 normal = glm::abs(glm::cross(b - a, c - a));
    const double size = glm::length(normal);
    area += size;
    if (largestComponent(normal) > 0.999 * size) return;
    for (int axis = 0; axis < 3; ++axis)
      if (normal[axis] < 0.01 * size) wallArea[axis] += size;
  }
};

Survey survey(const SceneDraft& draft, double scale) {
  Survey result;
  for (const Instance& instance : draft.instances) {
    const Mesh& mesh = draft.meshes[indexOf(instance.mesh)];
    const auto place = [&](std::uint32_t v) {
      return transformPoint(instance.transform, DVec3(mesh.positions[v])) * scale;
    };
    for (const auto& [i, j, k] : mesh.triangles) {
      const DVec3 a = place(i);
      const DVec3 b = place(j);
      const DVec3 c = place(k);
      if (isUsablePoint(a) && isUsablePoint(b) && isUsablePoint(c)) result.add(a, b, c);
    }
  }
  return result;
}

void parkMovers(SceneDraft& draft) {
  const Traffic traffic(std::exchange(draft.routes, {}), {});
  for (Instance& instance : draft.instances) {
    if (!instance.motion) continue;
    instance.transform =
        DTransform(traffic.pose({.route = instance.motion->route, .start = instance.motion->start}, 0));
    instance.motion.reset();
  }
  draft.notes.warnings.emplace_back("the moving objects stand still: they cannot drive with this --up or --scale");
}

/// A mover's transform comes from its route, so it gets a scaled copy of its mesh.
void scaleMovers(SceneDraft& draft, float scale) {
  for (Route& route : draft.routes) {
    for (Vec3& point : route.points) point *= scale;
    route.speed *= scale;
  }
  std::map<MeshId, MeshId> copies;
  for (Instance& instance : draft.instances) {
    if (!instance.motion) continue;
    const auto [copy, isNew] = copies.try_emplace(instance.mesh, idAt<MeshId>(draft.meshes.size()));
    if (isNew) {
      Mesh mesh = draft.meshes[indexOf(instance.mesh)];
      for (Vec3& position : mesh.positions) position *= scale;
      draft.meshes.push_back(std::move(mesh));
    }
    instance.mesh = copy->second;
    instance.motion->start *= scale;
  }
}

}  // namespace

DTransform compose(const DTransform& outer, const DTransform& inner) {
  const glm::dmat3 linear(outer);
  return {linear * inner[0], linear * inner[1], linear * inner[2], transformPoint(outer, inner[3])};
}

bool isClearlyZUp(const SceneDraft& draft, double scale) {
  const Survey found = survey(draft, scale);
  if (found.bounds.empty()) return false;
  const Vec3 size = found.bounds.size();
  const Vec3 distance = glm::abs(found.bounds.center());
  const bool yIsNorthing = distance.y > 100'000 && distance.y > size.y && distance.z < 10'000;
  const bool isWideAndLow = std::min(size.x, size.y) > std::max(50.0F, 2 * size.z);
  const bool wallsStandAlongZ = found.wallArea.z > std::max(0.05 * found.area, 10 * found.wallArea.y);
  return yIsNorthing || (isWideAndLow && wallsStandAlongZ);
}

void orient(SceneDraft& draft, char up, double scale) {
  draft.notes.sourceUp = up;
  if (up == 'y' && scale == 1) return;
  draft.notes.tour.clear();
  // Regions are a few metres long at any scale, so much longer routes would need too many of them.
  const bool canDrive = up == 'y' && scale >= 0.01 && scale <= 100;
  if (canDrive) scaleMovers(draft, static_cast<float>(scale));
  if (!canDrive && !draft.routes.empty()) parkMovers(draft);
  const DTransform turn = up == 'z' ? DTransform({1, 0, 0}, {0, 0, -1}, {0, 1, 0}, DVec3(0)) : DTransform(1);
  for (Instance& instance : draft.instances) instance.transform = compose(turn * scale, instance.transform);
  transformCameras(draft.notes.cameras, turn * scale);
  for (double& storey : draft.notes.storeys) storey *= scale;
}

}  // namespace sightline
