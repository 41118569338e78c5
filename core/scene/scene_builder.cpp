#include "core/scene/scene_builder.h"

namespace sightline {
namespace {

Box boundsOf(const Mesh& mesh, const Transform& transform) {
  Box bounds;
  for (const Vec3& position : mesh.positions) bounds.add(transformPoint(transform, position));
  return bounds;
}

}  // namespace

Scene buildScene(SceneDraft draft, const Progress& progress) {
  progress.report("Building the scene", 0);
  Scene scene{.notes = std::move(draft.notes),
              .textures = std::move(draft.textures),
              .materials = std::move(draft.materials),
              .meshes = std::move(draft.meshes)};
  std::vector<Mover> movers;
  for (Instance& instance : draft.instances) {
    if (instance.motion)
      movers.push_back({idAt<ObjectId>(scene.objects.size()), instance.motion->route, instance.motion->start,
                        boundsOf(scene.meshes[indexOf(instance.mesh)], Transform(1))});
    scene.objects.push_back({.name = std::move(instance.name),
                             .mesh = instance.mesh,
                             .transform = Transform(instance.transform),
                             .moves = instance.motion.has_value()});
  }
  scene.traffic = Traffic(std::move(draft.routes), std::move(movers));
  std::vector<Box> standing(scene.objects.size());
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    const auto id = idAt<ObjectId>(i);
    Object& object = scene.objects[i];
    object.transform = scene.transformAt(id, 0);
    object.bounds = boundsOf(scene.meshOf(id), object.transform);
    if (!object.moves) standing[i] = object.bounds;
    scene.bounds.add(object.bounds);
    scene.triangleCount += scene.trianglesOf(id);
  }
  for (const Box& region : scene.traffic.regions()) scene.bounds.add(region);
  scene.tree = BoxTree(standing);
  return scene;
}

}  // namespace sightline
