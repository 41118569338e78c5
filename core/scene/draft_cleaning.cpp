#include "core/scene/draft_cleaning.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/scene/mesh_editing.h"
#include "core/scene/origin.h"
#include "core/support/parallel.h"
#include "core/support/tally.h"

namespace sightline {
namespace {

/// Returns the number of triangles dropped.
std::size_t cleanMesh(Mesh& mesh) {
  std::vector<std::uint32_t> kept;
  std::vector<std::uint8_t> used(mesh.positions.size());
  for (std::uint32_t i = 0; i < mesh.triangles.size(); ++i) {
    if (!std::ranges::all_of(mesh.corners(i), [](const Vec3& corner) { return isUsablePoint(corner); })) continue;
    kept.push_back(i);
    for (const std::uint32_t vertex : mesh.triangles[i]) used[vertex] = 1;
  }
  const std::size_t dropped = mesh.triangles.size() - kept.size();
  if (dropped > 0 || std::ranges::count(used, 0) > 0) mesh = subMesh(mesh, kept);

  std::erase_if(mesh.parts, [](const MeshPart& part) { return part.triangleCount == 0; });
  if (!std::ranges::all_of(mesh.normals, [](const Vec3& normal) { return std::isnormal(glm::dot(normal, normal)); }))
    mesh.normals.clear();
  for (Vec2& uv : mesh.uvs)
    if (!std::isfinite(uv.x + uv.y)) uv = Vec2(0);
  return dropped;
}

bool landsInRange(const Instance& instance, const Box& meshBounds) {
  for (int axis = 0; axis < 3; ++axis)
    if (!isUsablePoint(instance.transform[axis])) return false;
  for (unsigned corner = 0; corner < 8; ++corner)
    if (!isUsablePoint(transformPoint(instance.transform, DVec3(meshBounds.corner(corner))))) return false;
  return true;
}

template <class Predicate>
void dropInstances(SceneDraft& draft, std::string_view reason, const Predicate& isBad) {
  Tally dropped(fmt::format("left out objects {}", reason));
  std::erase_if(draft.instances, [&](const Instance& instance) {
    if (!isBad(instance)) return false;
    dropped.add('"' + instance.name + '"');
    return true;
  });
  dropped.report(draft.notes.warnings);
}

}  // namespace

void cleanDraft(SceneDraft& draft) {
  std::vector<std::size_t> dropped(draft.meshes.size());
  parallelFor(dropped.size(), [&](std::size_t i) { dropped[i] = cleanMesh(draft.meshes[i]); });
  if (const std::size_t count = std::reduce(dropped.begin(), dropped.end()); count > 0)
    draft.notes.warnings.push_back(
        fmt::format("left out triangles whose coordinates are not finite or out of range: {}", count));

  dropInstances(draft, "without triangles",
                [&](const Instance& instance) { return draft.meshes[indexOf(instance.mesh)].triangles.empty(); });
  const std::vector<Box> bounds = boundsOf(draft.meshes);
  dropInstances(draft, "whose placement is not finite or out of range", [&](const Instance& instance) {
    return !instance.motion && !landsInRange(instance, bounds[indexOf(instance.mesh)]);
  });
}

}  // namespace sightline
