#include "render/detail/levels.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numbers>

#include "core/scene/cutout.h"
#include "core/scene/mesh_editing.h"
#include "core/support/parallel.h"
#include "render/detail/simplify.h"
#include "render/detail/stand_ins.h"
#include "render/passes/shells.h"

namespace sightline {
namespace {

/// From here on a mesh is drawn so often that it is worth twice as many levels.
constexpr std::uint32_t kManyInstances = 16;

/// Cut-out cards, or loose triangles. A connected surface has about half as many corners as triangles.
bool isFoliage(const Scene& scene, const Mesh& mesh) {
  if (std::ranges::any_of(mesh.parts, [&](const MeshPart& part) { return mayBeCutOut(scene.material(part.material)); }))
    return true;
  const std::vector<std::uint32_t> places = placesOf(mesh.positions);
  std::size_t corners = 0;
  for (std::size_t i = 0; i < places.size(); ++i) corners += places[i] == i ? 1 : 0;
  return 2 * corners > 3 * mesh.triangles.size();
}

/// About how many surfels the finest cloud of each mesh may have, which keeps time and memory in proportion to the
/// scene. A mesh with many instances is worth more, up to where its triangles would be quicker to draw. In foliage
/// that is much later, since they lie many deep.
class SurfelAllowance {
 public:
  SurfelAllowance(const Scene& scene, double storedTriangles, LevelSet set) : scene_(scene) {
    constexpr double kSurfelsOfALargeScene = 12e6;
    constexpr double kCoarseShare = 1.0 / 32;
    share_ = set == LevelSet::All ? 1 : kCoarseShare;
    perTriangle_ = std::clamp(kSurfelsOfALargeScene / storedTriangles, 0.5, 4.0);
  }

  double of(const Mesh& mesh, const MeshUse& use) const {
    constexpr double kMostForOneMesh = 5e5;
    const auto triangles = static_cast<double>(mesh.triangles.size());
    const double useful =
        std::min((use.objects > 1 && isFoliage(scene_, mesh) ? 160 : 24) * triangles, kMostForOneMesh);
    return std::max(share_ * std::min(perTriangle_ * triangles * use.objects, useful), 4.0);
  }

 private:
  const Scene& scene_;
  double share_;
  double perTriangle_;
};

/// The cell with which a mesh has about so many surfels, and takes about as long to sample.
float cellFor(const Mesh& mesh, const SurfaceSize& surface, const MeshUse& use, double surfels) {
  const double forSlivers = surface.length / (2 * (surfels + static_cast<double>(mesh.triangles.size())));
  const double least = 2 * largestComponent(boundsOf(mesh).size()) / VoxelGrid::kMostCellsAcross;
  const auto cell = static_cast<float>(std::max({std::sqrt(surface.area / surfels), forSlivers, least}));
  if (use.objects < kManyInstances) return cell;
  // The cells of stand-ins are powers of two, and are made most cheaply from cells that are just under half as wide.
  constexpr float kJustUnder = 0.999F;
  return std::exp2(std::round(2 * std::log2(cell * use.largestScale)) / 2) / use.largestScale * kJustUnder;
}

/// Adds a cloud with this cell, and then each with twice the cell of the one before.
void addClouds(const Scene& scene, const Mesh& mesh, const Paint& paint, const MeshUse& use, float cell,
               std::vector<SurfelCloud>& clouds) {
  if (!std::isnormal(cell * cell)) return;
  VoxelGrid grid(boundsOf(mesh), cell);
  sampleSurface(scene, mesh, paint, Transform(1), grid);
  Voxels voxels = std::move(grid).finish();
  const Vec3 up = glm::transpose(rotationOf(scene.object(use.first).transform))[1];
  clouds.push_back(voxels.cloud());
  while (voxels.size() > 4) {
    voxels = voxels.coarser(up);
    clouds.push_back(voxels.cloud());
  }
}

}  // namespace

Levels buildLevels(const Scene& scene, LevelSet set, const Progress& progress) {
  const std::vector<MeshUse> uses = usesOfMeshes(scene);
  const bool plain = isPlain(scene);
  double stored = 1;
  for (const Mesh& mesh : scene.meshes) stored += static_cast<double>(mesh.triangles.size());
  const SurfelAllowance allowance(scene, stored, set);

  Levels levels{.meshes = std::vector<MeshLevels>(scene.meshes.size()), .copies = findCopies(scene)};
  std::atomic<std::size_t> done = 0;
  parallelFor(scene.meshes.size(), [&](std::size_t i) {
    if (uses[i].objects == 0) return;
    const Mesh& mesh = scene.meshes[i];
    progress.report(set == LevelSet::All ? "Building levels of detail" : "Building coarse levels of detail",
                    static_cast<double>(done.fetch_add(mesh.triangles.size())) / stored);
    const Paint paint(scene, uses[i].owner, plain);
    MeshLevels& ofMesh = levels.meshes[i];
    ofMesh.surface = surfaceSizeOf(mesh);
    const float cell = cellFor(mesh, ofMesh.surface, uses[i], allowance.of(mesh, uses[i]));
    addClouds(scene, mesh, paint, uses[i], cell, ofMesh.clouds);
    if (uses[i].objects >= kManyInstances)
      addClouds(scene, mesh, paint, uses[i], cell * std::numbers::sqrt2_v<float>, ofMesh.clouds);
    std::ranges::sort(ofMesh.clouds, {}, &SurfelCloud::cell);
    if (set == LevelSet::Coarse || ofMesh.clouds.empty()) return;
    // Beyond this error the clouds are cheaper.
    for (const SimplifiedMesh& simpler : simplify(scene, mesh, 4 * ofMesh.clouds.front().cell))
      ofMesh.simplified.push_back({simpler.error, packMesh(scene, simpler.mesh, paint)});
  });
  if (set == LevelSet::All) levels.standIns = buildStandIns(scene, levels.meshes, progress);
  return levels;
}

}  // namespace sightline
