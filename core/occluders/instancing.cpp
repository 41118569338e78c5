#include "core/occluders/instancing.h"

#include <algorithm>

#include "core/support/parallel.h"

namespace sightline {
namespace {

/// Joining copies an instance's panels, so a forest's trees are left out. These many edges may be copied in all.
constexpr std::size_t kJoinedInstanceEdges = 500'000;

/// Moving objects hide nothing, and a transform that flattens a mesh leaves its panels without normals.
bool canOcclude(const Object& object) {
  const DTransform map(object.transform);
  return !object.moves && std::isnormal(glm::dot(map[0], glm::cross(map[1], map[2])));
}

MeshPanels panelsAtScale(const Scene& scene, MeshId mesh, float scale, const DTransform& placement) {
  return std::isnormal(scale) ? panelsOfMesh(scene, scene.meshes[indexOf(mesh)], scale, placement) : MeshPanels{};
}

std::vector<float> areasFromEach(std::span<const Panel> panels) {
  std::vector<float> areas(panels.size() + 1);
  double area = 0;
  for (std::size_t i = panels.size(); i-- > 0;) areas[i] = static_cast<float>(area += panels[i].area);
  return areas;
}

}  // namespace

Instancing::Instancing(const Scene& scene) : scene_(scene), placeOfMesh_(scene.meshes.size(), kNotShared) {
  joins_.reserve(scene.objects.size());
  for (const Object& object : scene.objects) joins_.push_back(canOcclude(object));
  findSharedMeshes();
  parallelFor(shared_.size(), [&](std::size_t i) {
    SharedMesh& mesh = shared_[i];
    // Its panels serve all instances, so all of it counts as standing where floats are finest.
    const DTransform allAtNearest(DVec3(0), DVec3(0), DVec3(0), DVec3(mesh.nearest));
    mesh.panels = panelsAtScale(scene, mesh.id, mesh.scale, allAtNearest);
    mesh.areaFrom = areasFromEach(mesh.panels.surface.panels);
  });
  spendBudget();
}

void Instancing::findSharedMeshes() {
  std::vector<std::uint32_t> instances(scene_.meshes.size());
  for (std::size_t i = 0; i < joins_.size(); ++i) instances[indexOf(scene_.objects[i].mesh)] += joins_[i] ? 1 : 0;
  for (std::size_t mesh = 0; mesh < instances.size(); ++mesh) {
    if (instances[mesh] < 2) continue;
    placeOfMesh_[mesh] = static_cast<std::uint32_t>(shared_.size());
    shared_.push_back({.id = idAt<MeshId>(mesh), .instances = instances[mesh]});
  }
  for (std::size_t i = 0; i < joins_.size() && !shared_.empty(); ++i) {
    const Object& object = scene_.objects[i];
    const std::uint32_t place = placeOfMesh_[indexOf(object.mesh)];
    if (!joins_[i] || place == kNotShared) continue;
    SharedMesh& mesh = shared_[place];
    mesh.scale = std::max(mesh.scale, largestScale(object.transform));
    const Vec3 nearest = glm::clamp(Vec3(0), object.bounds.min, object.bounds.max);
    if (largestComponent(glm::abs(nearest)) < largestComponent(glm::abs(mesh.nearest))) mesh.nearest = nearest;
  }
}

void Instancing::spendBudget() {
  const auto cost = [](const SharedMesh* mesh) { return mesh->instances * mesh->panels.surface.edges.size(); };
  std::vector<SharedMesh*> cheapestFirst;
  cheapestFirst.reserve(shared_.size());
  for (SharedMesh& mesh : shared_) cheapestFirst.push_back(&mesh);
  std::ranges::stable_sort(cheapestFirst, {}, cost);
  std::size_t spent = 0;
  for (SharedMesh* mesh : cheapestFirst) mesh->joins = (spent += cost(mesh)) <= kJoinedInstanceEdges;
  for (std::size_t i = 0; i < joins_.size() && spent > kJoinedInstanceEdges; ++i) {
    const std::uint32_t place = placeOfMesh_[indexOf(scene_.objects[i].mesh)];
    if (place != kNotShared && !shared_[place].joins) joins_[i] = false;
  }
}

const MeshPanels* Instancing::sharedMeshOf(ObjectId object) const {
  const std::uint32_t place = placeOfMesh_[indexOf(scene_.object(object).mesh)];
  return place != kNotShared ? &shared_[place].panels : nullptr;
}

MeshPanels Instancing::ownMeshOf(ObjectId object) const {
  const Object& placed = scene_.object(object);
  return panelsAtScale(scene_, placed.mesh, largestScale(placed.transform), DTransform(placed.transform));
}

ObjectPanels Instancing::unjoined(ObjectId object) const {
  const Object& placed = scene_.object(object);
  if (!canOcclude(placed)) return {};
  const SharedMesh& mesh = shared_[placeOfMesh_[indexOf(placed.mesh)]];
  const Surface& local = mesh.panels.surface;
  const float squareMetres = largestScale(placed.transform) * largestScale(placed.transform);
  const auto firstLoose = std::ranges::partition_point(
      local.panels, [&](const Panel& panel) { return panel.sheetArea * squareMetres >= kLooseSheetArea; });
  return {.surface = &local,
          .panels = local.panels,
          .slack = slackOfPanels(placed, mesh.panels),
          .area = mesh.areaFrom.front() * squareMetres,
          .looseArea = mesh.areaFrom[firstLoose - local.panels.begin()] * squareMetres};
}

}  // namespace sightline
