#include "core/scene/scene_builder.h"

#include "core/scene/cutting.h"
#include "core/scene/doors.h"
#include "core/scene/draft_cleaning.h"
#include "core/scene/ground/inferred_ground.h"
#include "core/scene/hull_prism.h"
#include "core/scene/mesh_editing.h"
#include "core/scene/origin.h"
#include "core/support/parallel.h"

namespace sightline {
namespace {

constexpr std::string_view kStage = "Building the scene";

/// What becomes of one mesh of the draft. It is kept both ways if only some of its instances are large.
struct MeshPlan {
  std::size_t copies = 0;
  bool usedWhole = false;
  std::size_t pieceCount = 0;
  Transform placement{1};  ///< of the first instance that is cut
  std::vector<Mesh> pieces;
  MeshId whole{};
  MeshId firstPiece{};
};

struct Plan {
  std::vector<MeshPlan> meshes;
  std::vector<bool> isCut;  ///< for each instance
};

/// Measured along the mesh's own axes, so that turning an object does not change how it is cut.
double longestSide(const Box& meshBounds, const DTransform& transform) {
  const DVec3 stretch(glm::length(transform[0]), glm::length(transform[1]), glm::length(transform[2]));
  return largestComponent(stretch * DVec3(meshBounds.size()));
}

Plan planCuts(const SceneDraft& draft) {
  Plan plan{.meshes = std::vector<MeshPlan>(draft.meshes.size())};
  for (const Instance& instance : draft.instances) ++plan.meshes[indexOf(instance.mesh)].copies;
  const std::vector<Box> bounds = boundsOf(draft.meshes);
  for (const Instance& instance : draft.instances) {
    const std::size_t index = indexOf(instance.mesh);
    MeshPlan& mesh = plan.meshes[index];
    const double size = instance.motion ? 0 : longestSide(bounds[index], instance.transform);
    const std::size_t count = pieceCountFor(draft.meshes[index].triangles.size(), size, mesh.copies);
    plan.isCut.push_back(count > 1);
    if (count == 1) {
      mesh.usedWhole = true;
    } else if (mesh.pieceCount == 0) {
      mesh.pieceCount = count;
      mesh.placement = Transform(instance.transform);
    }
  }
  return plan;
}

/// The meshes that objects will use. Their ids are noted in the plans.
std::vector<Mesh> makeMeshes(std::vector<Mesh> drafted, std::vector<MeshPlan>& plans, const Progress& progress) {
  parallelFor(plans.size(), [&](std::size_t i) {
    if (plans[i].pieceCount == 0) return;
    progress.report(kStage, 0.3);
    plans[i].pieces = cutMesh(drafted[i], plans[i].placement, plans[i].pieceCount);
  });
  std::vector<Mesh> meshes;
  for (std::size_t i = 0; i < plans.size(); ++i) {
    plans[i].whole = idAt<MeshId>(meshes.size());
    if (plans[i].usedWhole) meshes.push_back(std::move(drafted[i]));
    plans[i].firstPiece = idAt<MeshId>(meshes.size());
    for (Mesh& piece : plans[i].pieces) meshes.push_back(std::move(piece));
  }
  return meshes;
}

void addObjects(Scene& scene, const SceneDraft& draft, const Plan& plan) {
  std::vector<Mover> movers;
  scene.objects.reserve(draft.instances.size());
  for (std::size_t i = 0; i < draft.instances.size(); ++i) {
    const Instance& instance = draft.instances[i];
    const MeshPlan& mesh = plan.meshes[indexOf(instance.mesh)];
    Object object{.name = instance.name,
                  .mesh = mesh.whole,
                  .transform = Transform(instance.transform),
                  .moves = instance.motion.has_value(),
                  .isDoor = instance.isDoor};
    if (instance.motion)
      movers.push_back({idAt<ObjectId>(scene.objects.size()), instance.motion->route, instance.motion->start,
                        boundsOf(scene.meshes[indexOf(mesh.whole)])});
    if (!plan.isCut[i]) {
      scene.objects.push_back(std::move(object));
      continue;
    }
    for (std::uint32_t piece = 0; piece < mesh.pieceCount; ++piece) {
      object.piece = piece;
      object.mesh = idAt<MeshId>(indexOf(mesh.firstPiece) + piece);
      scene.objects.push_back(object);
    }
  }
  scene.traffic = Traffic(draft.routes, std::move(movers));
}

/// For each mesh with so many copies that placing all their vertices would take seconds, a few points to place instead.
std::vector<Mesh> standInsFor(const Scene& scene) {
  constexpr std::size_t kMostPlacedVertices = 20'000'000;
  std::vector<Mesh> standIns(scene.meshes.size());
  std::vector<std::size_t> placed(scene.meshes.size());
  for (const Object& object : scene.objects) {
    const std::size_t index = indexOf(object.mesh);
    const Mesh& mesh = scene.meshes[index];
    if (placed[index] > kMostPlacedVertices && standIns[index].positions.empty())
      standIns[index].positions = hullPrismOf(mesh, object.transform);
    placed[index] += mesh.positions.size();
  }
  return standIns;
}

void measure(Scene& scene) {
  const std::vector<Mesh> standIns = standInsFor(scene);
  std::vector<Box> standing(scene.objects.size());
  parallelFor(scene.objects.size(), [&](std::size_t i) {
    Object& object = scene.objects[i];
    object.transform = scene.transformAt(idAt<ObjectId>(i), 0);
    const Mesh& standIn = standIns[indexOf(object.mesh)];
    object.bounds =
        boundsOf(standIn.positions.empty() ? scene.meshes[indexOf(object.mesh)] : standIn, object.transform);
    if (!object.moves) standing[i] = object.bounds;
  });
  for (const Object& object : scene.objects) {
    scene.bounds.add(object.bounds);
    scene.triangleCounts.push_back(static_cast<std::uint32_t>(scene.meshes[indexOf(object.mesh)].triangles.size()));
    scene.triangleCount += scene.triangleCounts.back();
  }
  for (const Box& region : scene.traffic.regions()) scene.bounds.add(region);
  scene.tree = BoxTree(standing);
}

}  // namespace

Scene buildScene(SceneDraft draft, const Progress& progress) {
  progress.report(kStage, 0);
  cleanDraft(draft);
  const DVec3 origin = moveToOrigin(draft);
  Plan plan = planCuts(draft);
  Scene scene{.notes = std::move(draft.notes),
              .origin = origin,
              .textures = std::move(draft.textures),
              .materials = std::move(draft.materials),
              .meshes = makeMeshes(std::move(draft.meshes), plan.meshes, progress)};
  progress.report(kStage, 0.7);
  addObjects(scene, draft, plan);
  draft = {};
  measure(scene);
  markDoors(scene);
  scene.inferredGround = inferGround(scene);
  return scene;
}

}  // namespace sightline
