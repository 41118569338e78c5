#include "render/detail/voxels.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace sightline {
namespace {

constexpr std::uint32_t kEmptySlot = ~0U;
constexpr std::uint64_t kHashFactor = 0x9E3779B97F4A7C15ULL;

/// Puts two zeros after each of 21 bits.
std::uint64_t spreadBits(std::uint64_t bits) {
  bits = (bits | bits << 32U) & 0x1F00000000FFFFULL;
  bits = (bits | bits << 16U) & 0x1F0000FF0000FFULL;
  bits = (bits | bits << 8U) & 0x100F00F00F00F00FULL;
  bits = (bits | bits << 4U) & 0x10C30C30C30C30C3ULL;
  return (bits | bits << 2U) & 0x1249249249249249ULL;
}

std::uint64_t mortonCodeOf(const glm::uvec3& place) {
  return spreadBits(place.x) | spreadBits(place.z) << 1U | spreadBits(place.y) << 2U;
}

/// The bits of a float grow with its logarithm. A byte keeps eight steps of each octave from 2⁻²⁰ to 2¹².
constexpr int kLogarithmOfZero = (127 - 20) * 8;

std::uint8_t packMagnitude(float value) {
  const auto steps = static_cast<int>((std::bit_cast<std::uint32_t>(value) + (1U << 19U)) >> 20U);
  return static_cast<std::uint8_t>(std::clamp(steps - kLogarithmOfZero, 0, 255));
}

float unpackMagnitude(std::uint8_t byte) {
  return byte == 0 ? 0 : std::bit_cast<float>((byte + kLogarithmOfZero) << 20U);
}

std::uint8_t roundedByte(float value) { return static_cast<std::uint8_t>(std::clamp(value + 0.5F, 0.0F, 255.0F)); }

/// Position goes by area, so that a surfel lies where its surface does, and looks go by `weight`.
void addTo(Patch& sums, const Patch& patch, float weight) {
  sums.position += patch.position * patch.area;
  sums.area += patch.area;
  sums.color += patch.color * weight;
  sums.width = std::max(sums.width, patch.width);
  sums.normals.squares += patch.normals.squares * weight;
  sums.normals.products += patch.normals.products * weight;
}

Patch meanOf(const Patch& sums, float weight) {
  return {sums.position / sums.area,
          sums.area,
          sums.color / weight,
          sums.width,
          {sums.normals.squares / weight, sums.normals.products / weight}};
}

/// The side of the square that stands in for a cell's surface, in cells.
float sideOf(const Patch& patch) {
  // Loose leaves show half of their area on average, and more and more of one another.
  const float loose = std::sqrt(2 * patch.area / (4 + patch.area));
  const float sealed = std::min(1.8F * std::sqrt(patch.area), Surfel::kLongestSide);
  if (patch.width == 0) return loose;
  // Narrow pieces make a sheet too if they fill the cell: in one plane as tiles do, or several deep as bricks do.
  const float tiled =
      glm::smoothstep(0.5F, 0.85F, patch.area) * glm::smoothstep(0.85F, 0.97F, patch.normals.flatness());
  const float piled = glm::smoothstep(1.2F, 2.4F, patch.area);
  return glm::mix(loose, sealed, std::max({glm::smoothstep(1.0F, 2.5F, patch.width), tiled, piled}));
}

bool liesInSheet(const Patch& patch, const Vec3& normal) {
  return patch.width > 0 && glm::dot(normal, patch.normals.times(normal)) > 0.9F;
}

float opacityOfCell(const Patch& patch) { return patch.area / (patch.area + (patch.width > 1 ? 0.2F : 1.5F)); }

SurfelLook lookOf(const Patch& patch) {
  const auto pack = [](float value) { return static_cast<std::int8_t>(value * 127 + std::copysign(0.5F, value)); };
  const Vec3 color = patch.color * 255.0F;
  const Vec3 squares = glm::clamp(patch.normals.squares, 0.0F, 1.0F);
  const Vec3 products = glm::clamp(patch.normals.products, -1.0F, 1.0F);
  return {{roundedByte(color.r), roundedByte(color.g), roundedByte(color.b)},
          {pack(squares.x), pack(squares.y), pack(squares.z), pack(products.x), pack(products.y), pack(products.z)},
          packMagnitude(patch.area),
          packMagnitude(patch.width)};
}

}  // namespace

SurfelCloud Voxels::cloud() const {
  SurfelCloud cloud{.cell = cell_};
  cloud.surfels.resize(size() + SurfelCloud::kPadding);
  cloud.looks.resize(size());
  if (size() > 0) addClusters(0, size(), cloud);
  cloud.clusters.shrink_to_fit();
  return cloud;
}

/// The main axis of the flat cells' normals, by power iteration, if they are a fair share of all.
Vec3 Voxels::sheetNormalOf(std::size_t first, std::size_t end) const {
  const std::span<const Voxel> voxels = std::span(voxels_).subspan(first, end - first);
  Patch sums;
  for (const Voxel& voxel : voxels)
    if (voxel.patch.normals.flatness() > 0.9F) addTo(sums, voxel.patch, std::min(voxel.patch.area, 1.0F));
  const Vec3& squares = sums.normals.squares;
  Vec3 normal(glm::equal(squares, Vec3(largestComponent(squares))));
  normal *= Vec3(1, 1.1F, 1.3F);  // so that a tie cannot start at right angles to the answer
  for (int i = 0; i < 8; ++i) normal = unitOr(sums.normals.times(normal), Vec3(0));
  const auto inSheet =
      std::ranges::count_if(voxels, [&](const Voxel& voxel) { return liesInSheet(voxel.patch, normal); });
  return 5 * inSheet > std::ssize(voxels) ? normal : Vec3(0);
}

void Voxels::addClusters(std::size_t first, std::size_t end, SurfelCloud& cloud) const {
  constexpr int kBitsOfWidestCluster = 15;  // 32 cells a side, which is as far as a surfel's position reaches
  const int differing = static_cast<int>(std::bit_width(voxels_[first].code ^ voxels_[end - 1].code));
  if (end - first <= SurfelCluster::kMostSurfels && differing <= kBitsOfWidestCluster) {
    addCluster(first, end, cloud);
    return;
  }
  const Voxel* const middle = std::partition_point(&voxels_[first], &voxels_[end - 1], [&](const Voxel& voxel) {
    return (voxel.code >> (differing - 1) & 1U) == 0;
  });
  addClusters(first, middle - voxels_.data(), cloud);
  addClusters(middle - voxels_.data(), end, cloud);
}

void Voxels::addCluster(std::size_t first, std::size_t end, SurfelCloud& cloud) const {
  const auto centreOf = [&](std::size_t i) {
    return Vec3(glm::ivec3(voxels_[i].place - voxels_[first].place)) + voxels_[i].patch.position;
  };
  const Vec3 normal = sheetNormalOf(first, end);
  Box centres;
  for (std::size_t i = first; i < end; ++i) centres.add(centreOf(i));
  for (std::size_t i = first; i < end; ++i) {
    const Vec3 steps = (centreOf(i) - centres.min) * Surfel::kStepsInCell;
    const auto side =
        static_cast<std::uint8_t>(2 * roundedByte(sideOf(voxels_[i].patch) * Surfel::kSideStepsInCell / 2) +
                                  (liesInSheet(voxels_[i].patch, normal) ? 1 : 0));
    cloud.surfels[i] = {{roundedByte(steps.x), roundedByte(steps.y), roundedByte(steps.z)}, side};
    cloud.looks[i] = lookOf(voxels_[i].patch);
  }
  const Vec3 anchor = origin_ + Vec3(voxels_[first].place) * cell_;
  const Box bounds{anchor + centres.min * cell_, anchor + centres.max * cell_};
  cloud.clusters.push_back(
      {bounds, normal, static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(end - first)});
  cloud.bounds.add(bounds);
}

/// How much of each cell shows, along the six directions of the grid. Morton order meets the cells of any row in turn,
/// so one pass each way serves all rows. Rows that share a slot of the table only blur the answer.
std::vector<float> Voxels::exposures(const Vec3& up) const {
  constexpr float kLeastExposure = 0.02F;
  std::vector<float> exposures(size(), kLeastExposure);
  std::vector<float> opacities(size());
  std::ranges::transform(voxels_, opacities.begin(), opacityOfCell, &Voxel::patch);
  std::vector<Vec3> light(std::bit_ceil(2 * size() + 2));
  const int shift = 64 - std::countr_zero(light.size());
  for (const bool fromHighSide : {false, true}) {
    const Vec3 height = fromHighSide ? up : -up;
    std::ranges::fill(light, 1.0F + height * (1.4F + 0.6F * height));
    for (std::size_t step = 0; step < size(); ++step) {
      const std::size_t i = fromHighSide ? size() - 1 - step : step;
      for (int axis = 0; axis < 3; ++axis) {
        const glm::uvec3& place = voxels_[i].place;
        const std::uint64_t row = std::uint64_t{place[(axis + 1) % 3]} << 21U | place[(axis + 2) % 3];
        float& left = light[row * kHashFactor >> shift][axis];
        exposures[i] += left;
        left = left > kLeastExposure ? left * (1 - opacities[i]) : 0;
      }
    }
  }
  for (std::size_t i = 0; i < size(); ++i) exposures[i] *= opacities[i];
  return exposures;
}

Voxels Voxels::coarser(const Vec3& up) const {
  const std::vector<float> weights = exposures(up);
  Voxels merged;
  merged.origin_ = origin_;
  merged.cell_ = 2 * cell_;
  for (std::size_t i = 0; i < size();) {
    Voxel parent{voxels_[i].code >> 3U, voxels_[i].place / 2U};
    float weight = 0;
    for (; i < size() && voxels_[i].code >> 3U == parent.code; ++i) {
      Patch part = voxels_[i].patch;
      part.position = (part.position + Vec3(voxels_[i].place & 1U)) / 2.0F;
      part.width /= 2;
      addTo(parent.patch, part, weights[i]);
      weight += weights[i];
    }
    parent.patch = meanOf(parent.patch, weight);
    parent.patch.area /= 4;
    merged.voxels_.push_back(parent);
  }
  return merged;
}

VoxelGrid::VoxelGrid(const Box& bounds, float cell) : slots_(256, kEmptySlot) {
  voxels_.origin_ = bounds.min;
  voxels_.cell_ = cell;
}

void VoxelGrid::add(const Patch& patch) {
  constexpr float kLeastArea = 1e-12F;  // in cells; less could round to nothing as cells merge
  const float scale = 1 / cell();
  Patch inCells = patch;
  inCells.area *= scale * scale;
  if (!(inCells.area > kLeastArea)) return;
  const Vec3 position = glm::clamp((patch.position - voxels_.origin_) * scale, 0.0F, kMostCellsAcross);
  const glm::ivec3 place(position);
  inCells.position = position - Vec3(place);
  inCells.width *= scale;
  addTo(sumsAt(place), inCells, inCells.area);
}

void VoxelGrid::add(const SurfelCloud& cloud, const Transform& placement) {
  const float scale = largestScaleOf(placement);
  if (!std::isnormal(scale)) return;
  const float cell = cloud.cell * scale;
  // The map of the normals lengthens each by as much as its surface's area grows.
  const Transform unscaled = placement / scale;
  const glm::mat3 transposed =
      glm::transpose(glm::mat3(transformNormal(unscaled, {1, 0, 0}), transformNormal(unscaled, {0, 1, 0}),
                               transformNormal(unscaled, {0, 0, 1})));
  for (const SurfelCluster& cluster : cloud.clusters) {
    for (std::uint32_t i = cluster.first; i < cluster.first + cluster.count; ++i) {
      const auto [x, y, z] = cloud.surfels[i].position;
      const SurfelLook& look = cloud.looks[i];
      const auto [squares, products] = look.moments().turned(transposed);
      const float growth = squares.x + squares.y + squares.z;
      if (!(growth > 0)) continue;
      add({transformPoint(placement, cluster.bounds.min + Vec3(x, y, z) * (cloud.cell / Surfel::kStepsInCell)),
           unpackMagnitude(look.area) * cell * cell * std::sqrt(growth),
           Vec3(look.color[0], look.color[1], look.color[2]) * (1 / 255.0F),
           unpackMagnitude(look.width) * cell,
           {squares * (1 / growth), products * (1 / growth)}});
    }
  }
}

std::uint32_t& VoxelGrid::slotOf(std::uint64_t key) {
  std::size_t at = key * kHashFactor >> (64 - std::countr_zero(slots_.size()));
  while (slots_[at] != kEmptySlot && voxels_.voxels_[slots_[at]].code != key) at = (at + 1) & (slots_.size() - 1);
  return slots_[at];
}

Patch& VoxelGrid::sumsAt(const glm::uvec3& place) {
  std::vector<Voxels::Voxel>& voxels = voxels_.voxels_;
  const std::uint64_t key = place.x | std::uint64_t{place.y} << 21U | std::uint64_t{place.z} << 42U;
  if (!voxels.empty() && voxels[latest_].code == key) return voxels[latest_].patch;
  if (3 * voxels.size() > slots_.size()) {
    slots_.assign(4 * slots_.size(), kEmptySlot);
    for (std::uint32_t i = 0; i < voxels.size(); ++i) slotOf(voxels[i].code) = i;
  }
  std::uint32_t& slot = slotOf(key);
  if (slot == kEmptySlot) {
    slot = static_cast<std::uint32_t>(voxels.size());
    voxels.push_back({key, place});
  }
  latest_ = slot;
  return voxels[slot].patch;
}

Voxels VoxelGrid::finish() && {
  const std::vector<Voxels::Voxel> gathered = std::exchange(voxels_.voxels_, {});
  std::vector<std::pair<std::uint64_t, std::uint32_t>> order(gathered.size());
  for (std::uint32_t i = 0; i < order.size(); ++i) order[i] = {mortonCodeOf(gathered[i].place), i};
  std::ranges::sort(order, {}, [](const auto& entry) { return entry.first; });
  voxels_.voxels_.reserve(order.size());
  for (const auto& [code, i] : order)
    voxels_.voxels_.push_back({code, gathered[i].place, meanOf(gathered[i].patch, gathered[i].patch.area)});
  return std::move(voxels_);
}

}  // namespace sightline
