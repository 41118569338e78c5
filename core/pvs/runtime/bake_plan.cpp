#include "core/pvs/runtime/bake_plan.h"

#include <algorithm>

namespace sightline {
namespace {

constexpr double kSecondsAhead = 2;
constexpr int kMostStepsAhead = 32;
constexpr int kRingsAround = 2;

/// Cells crossed in a second.
double crossingRate(const CellGrid& grid, const DVec3& velocity, int level) {
  const DVec3 rates = glm::abs(velocity) / grid.cellSize(level);
  return rates.x + rates.y + rates.z;
}

/// The finest level whose cells bake faster than the camera crosses them, with time to spare for turns.
int levelToKeepUp(const CellGrid& grid, const DVec3& velocity, double secondsPerCell) {
  int level = 0;
  while (level < CellGrid::kCoarsestLevel && crossingRate(grid, velocity, level) * secondsPerCell > 0.7) ++level;
  return level;
}

/// In cells, nearest first.
std::vector<DVec3> offsetsAround() {
  std::vector<DVec3> offsets{{0, 1, 0}, {0, -1, 0}};
  for (int x = -kRingsAround; x <= kRingsAround; ++x)
    for (int z = -kRingsAround; z <= kRingsAround; ++z) offsets.emplace_back(x, 0, z);
  std::ranges::stable_sort(offsets, {}, [](const DVec3& offset) { return glm::length(offset * DVec3(1, 1.5, 1)); });
  return offsets;
}

}  // namespace

bool improvesOn(const LoadedCells& loaded, const DVec3& point, const ViewCell& cell) {
  const std::optional<ViewCell> inFile = loaded.find(point);
  return !inFile || glm::any(glm::greaterThan(inFile->halfSize, cell.halfSize));
}

std::vector<GridKey> planBaking(const EyeMotion& motion, double secondsPerCell, const GridCache& cache,
                                const LoadedCells& loaded) {
  const CellGrid& grid = cache.grid();
  std::vector<GridKey> plan;
  const auto wantKey = [&](const DVec3& point, const std::optional<GridKey>& key) {
    if (!key || cache.has(*key) || !improvesOn(loaded, point, grid.cell(*key))) return;
    if (std::ranges::find(plan, *key) == plan.end()) plan.push_back(*key);
  };
  const auto want = [&](const DVec3& point, int level) {
    const std::optional<GridKey> usual = grid.keyAt(point);
    if (level == 0 || (usual && !cache.has(*usual) && !loaded.find(point))) wantKey(point, grid.keyAt(point, level));
  };

  const int level = levelToKeepUp(grid, motion.velocity, secondsPerCell);
  const double rate = crossingRate(grid, motion.velocity, level);
  // The way starts where the camera will be when the first cell is ready.
  const DVec3 soon = motion.eye + motion.velocity * secondsPerCell;
  if (level == 0) want(motion.eye, 0);
  for (int step = 0; step < kMostStepsAhead && step < 3 * rate * kSecondsAhead; ++step)
    want(soon + motion.velocity * (step / (3 * rate)), level);

  want(motion.eye, 0);
  wantKey(motion.eye, cache.keyClearOfWalls(motion.eye));
  if (loaded.find(motion.eye)) return plan;
  for (const DVec3& offset : offsetsAround()) want(motion.eye + offset * grid.cellSize(), 0);
  return plan;
}

}  // namespace sightline
