#include "core/pvs/layout/coverage.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/walking/tour.h"
#include "core/walking/walkable_ground.h"

namespace sightline {
namespace {

/// Above and below eye height. A grid's layers add a margin of their own.
constexpr float kAdaptiveEyeMargin = 0.45F;
constexpr float kGridEyeMargin = 0.15F;
/// Above the floor.
constexpr float kCrouchingEye = 0.7F;
constexpr float kJumpingEye = 3;
constexpr Vec3 kCameraMargin{0.4F, 0.25F, 0.4F};
constexpr float kNarrowestDistrict = 6;
/// Times the fourth root of the walkable area: districts then grow in number only with its square root.
constexpr float kWidthPerRootOfArea = 1.76F;
constexpr std::size_t kMostGridCells = 4'000'000;

Box regionOf(const BakeSettings& settings) {
  const Box reach = Box{Vec3(0), Vec3(0)}.grown(static_cast<float>(kFarthestEye));
  return settings.region.value_or(reach).intersection(reach);
}

std::vector<DVec3> camerasIn(const BakeSettings& settings) {
  std::vector<DVec3> eyes;
  for (std::size_t i = 0; i < settings.eyes.size(); ++i) {
    const DVec3& eye = settings.eyes[i];
    if (settings.region && !settings.region->contains(eye)) continue;
    if (!isWithinReach(eye))
      throw CannotCover("--path", fmt::format("the camera of frame {} is too far away for a cell: over {} km", i,
                                              kFarthestEye / 1000));
    eyes.push_back(eye);
  }
  if (eyes.empty()) throw CannotCover("--region", "it holds no camera of the path");
  return eyes;
}

Coverage aroundCameras(const Scene& scene, const BakeSettings& settings) {
  Coverage coverage{.districtWidth = kNarrowestDistrict};
  for (const Vec3 eye : camerasIn(settings)) {
    Vec3 margin = kCameraMargin;
    if (eye.y > scene.bounds.min.y) margin.y = std::min(margin.y, (eye.y - scene.bounds.min.y) / 2);
    coverage.eyes.push_back({{eye - margin, eye + margin}, margin.x});
  }
  return coverage;
}

Coverage overGround(const World& world, const BakeSettings& settings, float margin, const StageRunner& run,
                    std::size_t mostTiles) {
  const Box region = regionOf(settings);
  const Box plan{{region.min.x, world.scene().bounds.min.y, region.min.z},
                 {region.max.x, world.scene().bounds.max.y, region.max.z}};
  const WalkableGround ground = findWalkableGround(world, plan, run, mostTiles);

  const auto rootOfArea = static_cast<float>(std::sqrt(std::sqrt(ground.detailedArea / ground.share)));
  Coverage coverage{.districtWidth = std::max(kNarrowestDistrict, kWidthPerRootOfArea * rootOfArea),
                    .share = ground.share};
  coverage.eyes.reserve(ground.patches.size());
  for (const auto& [feet, atEdge, isBackstage] : ground.patches) {
    const Box eyes{feet.min + Vec3(0, kEyeHeight - margin, 0), feet.max + Vec3(0, kEyeHeight + margin, 0)};
    const Box within = eyes.intersection(region);
    if (within.empty()) continue;
    coverage.eyes.push_back({.box = within,
                             .reach = atEdge ? feet.size().x : 0,
                             .isBackstage = isBackstage,
                             .crouch = within.min.y - std::max(feet.min.y + kCrouchingEye, region.min.y),
                             .jump = std::min(feet.max.y + kJumpingEye, region.max.y) - within.max.y});
  }
  if (coverage.eyes.empty() && settings.region)
    throw CannotCover("--region", "nobody can stand in it; add --air to bake all of it");
  if (coverage.eyes.empty())
    throw CannotCover(world.scene().notes.name,
                      "there is nowhere to stand; check --up and --scale, or bake with --path, or --region and --air");
  return coverage;
}

Box airOf(const BakeSettings& settings) {
  if (!settings.region) throw CannotCover("--air", "needs --region");
  if (regionOf(settings).empty()) throw CannotCover("--region", "it is too far away for cells");
  return regionOf(settings);
}

Coverage throughAir(const BakeSettings& settings) {
  constexpr float kMostBoxes = 20000;
  const Box air = airOf(settings);
  const auto countsFor = [&](float side) { return glm::max(glm::ceil(air.size() / side), Vec3(1)); };
  float side = 1;
  while (countsFor(side).x * countsFor(side).y * countsFor(side).z > kMostBoxes) side *= 1.25F;

  const glm::ivec3 counts(countsFor(side));
  const Vec3 size = air.size() / Vec3(counts);
  Coverage coverage{.districtWidth = 8 * side};
  for (int i = 0; i < counts.x * counts.y * counts.z; ++i) {
    const Vec3 index(glm::ivec3(i % counts.x, i / counts.x % counts.y, i / counts.x / counts.y));
    coverage.eyes.push_back(
        {.box = {air.min + size * index, air.min + size * (index + 1.0F)}, .duckUnderCeiling = false});
  }
  return coverage;
}

double planAreaOf(const Coverage& coverage) {
  double area = 0;
  for (const EyeBox& eyes : coverage.eyes) area += double{eyes.box.size().x} * eyes.box.size().z;
  return area;
}

void refuseTooManyCells(double count) {
  if (count > kMostGridCells)
    throw CannotCover("--cell-size", fmt::format("this needs more than {} cells; choose a larger size or a smaller "
                                                 "--region, or leave the size out for adaptive cells",
                                                 kMostGridCells));
}

/// A set of grid cells that refuses to grow beyond what could ever be baked.
class KeySet {
 public:
  explicit KeySet(const CellGrid& grid) : grid_(grid) {}

  void cover(const DVec3& low, const DVec3& high) {
    const std::optional<GridKey> first = grid_.keyAt(low);
    // A box that ends exactly where a cell begins does not need that cell.
    const std::optional<GridKey> last = grid_.keyAt(glm::max(low, high - grid_.cellSize() * 0x1p-30));
    if (!first || !last) return;
    refuseTooManyCells((last->x - first->x + 1.0) * (last->y - first->y + 1.0) * (last->z - first->z + 1.0));
    for (std::int32_t x = first->x; x <= last->x; ++x)
      for (std::int32_t z = first->z; z <= last->z; ++z)
        for (std::int32_t y = first->y; y <= last->y; ++y) keys_.push_back({x, y, z});
    if (keys_.size() > 2 * std::max(distinct_, kFewestToTidy)) tidy();
  }

  std::vector<GridKey> inOrder() && {
    tidy();
    keys_.shrink_to_fit();
    return std::move(keys_);
  }

 private:
  static constexpr std::size_t kFewestToTidy = 1U << 16U;

  void tidy() {
    std::ranges::sort(keys_, {}, [](const GridKey& key) { return std::pair(zOrder(key.x, key.z), key.y); });
    keys_.erase(std::ranges::unique(keys_).begin(), keys_.end());
    distinct_ = keys_.size();
    refuseTooManyCells(static_cast<double>(distinct_));
  }

  const CellGrid& grid_;
  std::vector<GridKey> keys_;
  std::size_t distinct_ = 0;  ///< when they were last tidied
};

}  // namespace

std::vector<Vec3> placesAmong(std::span<const EyeBox> eyes) {
  constexpr double kMostPlaces = 64;
  double step = 0;
  for (const EyeBox& box : eyes) step += weightOf(box) / kMostPlaces;
  std::vector<Vec3> places;
  double ahead = step / 2;
  for (const EyeBox& box : eyes) {
    ahead -= weightOf(box);
    if (ahead < 0) places.push_back(box.box.center());
    while (ahead < 0) ahead += step;
  }
  return places;
}

Coverage adaptiveCoverage(const World& world, const BakeSettings& settings, const StageRunner& run,
                          std::size_t mostTiles) {
  if (!settings.eyes.empty()) return aroundCameras(world.scene(), settings);
  return settings.fillRegion ? throughAir(settings) : overGround(world, settings, kAdaptiveEyeMargin, run, mostTiles);
}

GridCoverage gridCoverage(const World& world, const CellGrid& grid, const BakeSettings& settings,
                          const StageRunner& run, std::size_t mostTiles) {
  KeySet keys(grid);
  Coverage coverage;
  if (!settings.eyes.empty()) {
    coverage = aroundCameras(world.scene(), settings);
    for (const DVec3& eye : camerasIn(settings)) keys.cover(eye, eye);
  } else if (settings.fillRegion) {
    coverage = throughAir(settings);
    keys.cover(airOf(settings).min, airOf(settings).max);
  } else {
    coverage = overGround(world, settings, kGridEyeMargin, run, mostTiles);
    refuseTooManyCells(planAreaOf(coverage) / coverage.share / (grid.cellSize().x * grid.cellSize().z));
    for (const EyeBox& eyes : coverage.eyes) {
      const Vec3 beyond(eyes.reach / 2, 0, eyes.reach / 2);
      const Box wanted = Box{eyes.box.min - beyond, eyes.box.max + beyond}.intersection(regionOf(settings));
      keys.cover(wanted.min, wanted.max);
    }
  }
  return {std::move(keys).inOrder(), placesAmong(coverage.eyes), coverage.share};
}

}  // namespace sightline
