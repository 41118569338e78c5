#pragma once

#include <vector>

#include "render/detail/surfel_cloud.h"

/// Turns surfaces into surfels: they are gathered in the cells of a grid, and eight cells merge into one of the next.
namespace sightline {

/// A small piece of surface.
struct Patch {
  Vec3 position{0};
  float area = 0;  ///< less what is cut out of it, or shows through it
  Vec3 color{0};   ///< gamma-encoded
  /// Of the unbroken sheet that it is part of. A sheet much wider than a cell must be drawn without holes, and anything
  /// narrower, such as a leaf, must cover no more than it did. It is 0 for what can be seen through, which never makes
  /// a sheet.
  float width = 0;
  NormalMoments normals;
};

/// The cells of a grid that hold any surface, in Morton order.
class Voxels {
 public:
  std::size_t size() const { return voxels_.size(); }
  SurfelCloud cloud() const;
  /// With cells twice as wide. A merged cell looks like those of its parts that can be seen from outside, most of all
  /// from the direction `up`, and not like the dark inside of a crown or the rooms of a house.
  Voxels coarser(const Vec3& up) const;

 private:
  friend class VoxelGrid;

  struct Voxel {
    std::uint64_t code = 0;
    glm::uvec3 place{0};
    Patch patch;  ///< in cells, from the cell's corner
  };

  std::vector<float> exposures(const Vec3& up) const;
  Vec3 sheetNormalOf(std::size_t first, std::size_t end) const;
  void addClusters(std::size_t first, std::size_t end, SurfelCloud& cloud) const;
  void addCluster(std::size_t first, std::size_t end, SurfelCloud& cloud) const;

  Vec3 origin_{0};
  float cell_ = 1;
  std::vector<Voxel> voxels_;
};

/// Gathers patches. They should be no more than half a cell apart, or a surface gets holes.
class VoxelGrid {
 public:
  static constexpr float kMostCellsAcross = 1 << 20;

  VoxelGrid(const Box& bounds, float cell);

  float cell() const { return voxels_.cell_; }
  void add(const Patch& patch);
  void add(const SurfelCloud& cloud, const Transform& placement);
  Voxels finish() &&;

 private:
  Patch& sumsAt(const glm::uvec3& place);
  std::uint32_t& slotOf(std::uint64_t key);

  Voxels voxels_;  ///< until the end in no order, with a key for the code, and with sums weighted by area
  std::vector<std::uint32_t> slots_;  ///< a hash table of their indices
  std::uint32_t latest_ = 0;
};

}  // namespace sightline
