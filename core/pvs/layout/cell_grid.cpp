#include "core/pvs/layout/cell_grid.h"

#include "core/geometry/tolerance.h"
#include "core/support/errors.h"

namespace sightline {

bool isWithinReach(const DVec3& eye) { return glm::all(glm::lessThanEqual(glm::abs(eye), DVec3(kFarthestEye))); }

bool holds(const ViewCell& cell, const DVec3& eye) {
  const DTransform frame = cell.frame();
  const DVec3 offset = eye - frame[3];
  const DVec3 local(glm::dot(offset, frame[0]), offset.y, glm::dot(offset, frame[2]));
  const double rounding = tolerance::slack(cell.bounds().magnitude()) / 2;
  return glm::all(glm::lessThanEqual(glm::abs(local), DVec3(cell.halfSize) + rounding));
}

std::uint64_t zOrder(std::int32_t x, std::int32_t z) {
  const auto spread = [](std::int32_t value) {
    const std::uint64_t bits = static_cast<std::uint32_t>(value) ^ 0x80000000U;
    std::uint64_t result = 0;
    for (unsigned i = 0; i < 32; ++i) result |= ((bits >> i) & 1U) << (2 * i);
    return result;
  };
  return spread(x) | (spread(z) << 1U);
}

CellGrid::CellGrid(const Box& sceneBounds, float size)
    : origin_(0, sceneBounds.empty() ? 0 : glm::clamp(double{sceneBounds.min.y}, -kFarthestEye, kFarthestEye), 0),
      size_(size) {
  const bool sensible = size >= 0.01F && size <= 10000;
  if (!sensible) throw InputError("--cell-size", "must be between 0.01 and 10000 metres");
}

DVec3 CellGrid::cellSize(int level) const {
  // Level 1 stays as flat as level 0, which suits a runner. Only the levels above are tall enough for a flier.
  const double width = std::ldexp(size_, 2 * level);
  return {width, std::min({size_, width, 1.0}) * (level < 2 ? 1 : 8), width};
}

std::optional<GridKey> CellGrid::keyAt(const DVec3& eye, int level) const {
  if (!isWithinReach(eye)) return std::nullopt;
  const glm::ivec3 index(glm::floor((eye - origin_) / cellSize(level)));
  return GridKey{index.x, index.y, index.z, level};
}

ViewCell CellGrid::cell(const GridKey& key) const {
  const DVec3 size = cellSize(key.level);
  return {.center = origin_ + (DVec3(key.x, key.y, key.z) + 0.5) * size, .halfSize = size / 2.0};
}

}  // namespace sightline
