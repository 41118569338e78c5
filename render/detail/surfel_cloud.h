#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/geometry/box.h"
#include "render/placement.h"

namespace sightline {

/// The mean of n nᵀ over a surface's unit normals n. It is the same for both sides of the surface, and those of several
/// surfaces can be averaged, which plain normals cannot. Heitz et al. use such a matrix for the same ends in "The SGGX
/// Microflake Distribution" (2015).
struct NormalMoments {
  Vec3 squares{0};   ///< xx, yy, zz
  Vec3 products{0};  ///< xy, yz, zx

  static NormalMoments of(const Vec3& n) { return {n * n, n * Vec3(n.y, n.z, n.x)}; }

  Vec3 times(const Vec3& v) const {
    return squares * v + products * Vec3(v.y, v.z, v.x) + Vec3(products.z * v.z, products.x * v.x, products.y * v.y);
  }
  /// After a map of the normals, whose rows are the columns of `transposed`. The squares then add up to the mean
  /// squared length of the new normals.
  NormalMoments turned(const glm::mat3& transposed) const {
    const std::array rows{times(transposed[0]), times(transposed[1]), times(transposed[2])};
    return {{glm::dot(rows[0], transposed[0]), glm::dot(rows[1], transposed[1]), glm::dot(rows[2], transposed[2])},
            {glm::dot(rows[0], transposed[1]), glm::dot(rows[1], transposed[2]), glm::dot(rows[2], transposed[0])}};
  }
  /// 1 for a plane, 1/2 for two planes at right angles, and 1/3 for normals that point everywhere.
  float flatness() const { return glm::dot(squares, squares) + 2 * glm::dot(products, products); }
};

/// All the surface within one cell of a grid, drawn as a square that faces the eye (Pfister et al., "Surfels", 2000).
struct Surfel {
  static constexpr float kStepsInCell = 8;        ///< of the position
  static constexpr float kSideStepsInCell = 160;  ///< of the side
  static constexpr float kLongestSide = 1.5F;     ///< in cells: enough to close a lattice that is turned by 45 degrees

  std::array<std::uint8_t, 3> position{};  ///< from the corner of its cluster
  /// Its lowest bit says that the surfel lies in a plane with its cluster's `normal`, and takes its depth from that.
  std::uint8_t side = 0;
};

/// The rest of a surfel, which only those that show need.
struct SurfelLook {
  std::array<std::uint8_t, 3> color{};   ///< gamma-encoded, before light
  std::array<std::int8_t, 6> normals{};  ///< `NormalMoments`, in 127ths
  std::uint8_t area = 0;                 ///< of a `Patch`, in cells and on a scale of logarithms
  std::uint8_t width = 0;                ///< likewise

  NormalMoments moments() const {
    return {Vec3(normals[0], normals[1], normals[2]) * (1 / 127.0F),
            Vec3(normals[3], normals[4], normals[5]) * (1 / 127.0F)};
  }
};

/// Surfels that lie close together, and are skipped together where nearer ones hide them.
struct SurfelCluster {
  static constexpr std::uint32_t kMostSurfels = 192;

  Box bounds;  ///< of their centres
  /// Of the flat sheet that most of them belong to, or 0. Squares with one depth all over would stand out of slanted
  /// ground, and bury the roads and lakes that lie on it.
  Vec3 normal{0};
  std::uint32_t first = 0;
  std::uint32_t count = 0;
};

/// Stands in for a mesh, or for a group of objects.
struct SurfelCloud {
  /// Surfels are read up to 16 at a time, so this many spare ones follow the last.
  static constexpr std::size_t kPadding = 15;

  float cell = 0;
  Box bounds;  ///< of the surfels' centres
  std::vector<SurfelCluster> clusters;
  std::vector<Surfel> surfels;
  std::vector<SurfelLook> looks;

  std::size_t size() const { return looks.size(); }
  /// The farthest that a square reaches from its centre, across or up.
  float error() const { return cell * Surfel::kLongestSide / 2; }
};

}  // namespace sightline
