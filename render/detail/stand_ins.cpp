#include "render/detail/stand_ins.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <map>

#include "core/support/parallel.h"

namespace sightline {
namespace {

constexpr std::uint32_t kFewestObjectsInAGroup = 16;
constexpr float kMostCellsAcrossAGroup = 64;
/// Keeps the time and the memory that stand-ins take in proportion to the number of objects.
constexpr double kMostPatchesForAnObject = 320;

class StandInBuilder {
 public:
  StandInBuilder(const Scene& scene, std::span<const MeshLevels> meshes)
      : scene_(scene),
        nodes_(scene.tree.nodes()),
        meshes_(meshes),
        uses_(usesOfMeshes(scene)),
        plain_(isPlain(scene)) {}

  std::vector<StandIn> build(const Progress& progress) {
    chooseGroups();
    std::map<float, std::vector<StandIn*>> finestFirst;
    for (StandIn& standIn : standIns_) finestFirst[standIn.cloud.cell].push_back(&standIn);
    std::atomic<std::size_t> done = 0;
    for (const auto& level : finestFirst) {
      parallelFor(level.second.size(), [&](std::size_t i) {
        progress.report("Merging far objects", static_cast<double>(done++) / static_cast<double>(standIns_.size()));
        fill(*level.second[i]);
      });
    }
    return std::move(standIns_);
  }

 private:
  /// A group gets a stand-in if it can afford finer cells than the group around it has.
  void chooseGroups() {
    struct Pending {
      std::uint32_t node;
      float cellAbove;
    };
    if (nodes_.empty()) return;
    std::vector<Pending> pending{{0, 2 * powerOfTwoFrom(largestComponent(nodes_.front().bounds.size()))}};
    while (!pending.empty()) {
      const auto [at, cellAbove] = pending.back();
      pending.pop_back();
      if (nodes_[at].itemCount < kFewestObjectsInAGroup) continue;
      const float cell = finestCellOf(nodes_[at], cellAbove);
      if (cell < cellAbove) standIns_.push_back({at, {.cell = cell}});
      pending.push_back({at + 1 + nodes_[at + 1].subtreeSize(), cell});
      pending.push_back({at + 1, cell});
    }
  }

  static float powerOfTwoFrom(float length) { return std::exp2(std::ceil(std::log2(length))); }

  float finestCellOf(const BoxTree::Node& node, float cellAbove) const {
    // Cells near the size of a float's steps would be a lattice of rounding errors.
    const float least = std::max(largestComponent(node.bounds.size()) / kMostCellsAcrossAGroup,
                                 std::max(node.bounds.magnitude(), 1e-6F) / VoxelGrid::kMostCellsAcross);
    float cell = cellAbove;
    while (cell / 2 >= least && affords(node, cell / 2)) cell /= 2;
    return cell;
  }

  bool affords(const BoxTree::Node& node, float cell) const {
    constexpr std::size_t kMostObjectsToAsk = 256;
    const std::span<const std::uint32_t> items = scene_.tree.itemsOf(node);
    const std::size_t stride = (items.size() - 1) / kMostObjectsToAsk + 1;
    double spare = 0;
    for (std::size_t i = 0; i < items.size(); i += stride)
      spare += kMostPatchesForAnObject - patchesOf(scene_.objects[items[i]], cell);
    return spare >= 0;
  }

  const SurfelCloud* sourceOf(const Object& object, float cell) const {
    return meshes_[indexOf(object.mesh)].cloudWithin(SurfelCloud{.cell = cell}.error() / 2 /
                                                     largestScaleOf(object.transform));
  }

  double patchesOf(const Object& object, float cell) const {
    if (const SurfelCloud* source = sourceOf(object, cell)) return static_cast<double>(source->size());
    const SurfaceSize& surface = meshes_[indexOf(object.mesh)].surface;
    const double steps = 2 * largestScaleOf(object.transform) / cell;
    return surface.area * steps * steps + surface.length * steps +
           static_cast<double>(scene_.meshes[indexOf(object.mesh)].triangles.size());
  }

  void fill(StandIn& standIn) const {
    const BoxTree::Node& group = nodes_[standIn.node];
    const std::uint32_t end = standIn.node + group.subtreeSize();
    const StandIn* const last = &standIns_.back();
    // Going by way of finer cells lets the top of a canopy outweigh its inside. Single objects have seen to that.
    const bool hasParts = &standIn != last && (&standIn + 1)->node < end;
    VoxelGrid grid(group.bounds, standIn.cloud.cell / (hasParts ? 2.0F : 1.0F));
    for (std::uint32_t at = standIn.node + 1; at < end;) {
      const auto part = std::ranges::lower_bound(standIns_, at, {}, &StandIn::node);
      if (part != standIns_.end() && part->node == at) {
        grid.add(part->cloud, Transform(1));
        at += nodes_[at].subtreeSize();
        continue;
      }
      if (nodes_[at].isLeaf()) addObject(scene_.objects[scene_.tree.itemsOf(nodes_[at])[0]], standIn.cloud.cell, grid);
      ++at;
    }
    const Voxels voxels = std::move(grid).finish();
    standIn.cloud = hasParts ? voxels.coarser({0, 1, 0}).cloud() : voxels.cloud();
  }

  void addObject(const Object& object, float cell, VoxelGrid& grid) const {
    const std::uint32_t mesh = indexOf(object.mesh);
    if (const SurfelCloud* source = sourceOf(object, cell))
      grid.add(*source, object.transform);
    else
      sampleSurface(scene_, scene_.meshes[mesh], Paint(scene_, uses_[mesh].owner, plain_), object.transform, grid);
  }

  const Scene& scene_;
  std::span<const BoxTree::Node> nodes_;
  std::span<const MeshLevels> meshes_;
  std::vector<MeshUse> uses_;
  bool plain_;
  std::vector<StandIn> standIns_;
};

}  // namespace

std::vector<StandIn> buildStandIns(const Scene& scene, std::span<const MeshLevels> meshes, const Progress& progress) {
  return StandInBuilder(scene, meshes).build(progress);
}

}  // namespace sightline
