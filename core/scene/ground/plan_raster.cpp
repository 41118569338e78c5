#include "core/scene/ground/plan_raster.h"

#include <algorithm>
#include <cmath>

#include "core/support/disjoint_sets.h"

namespace sightline {

void PlanRaster::add(const PlacedTriangle& corners) {
  for (std::size_t i = 0; i < 3; ++i) addLine(corners[i], corners[(i + 1) % 3]);
  if (std::abs(vectorAreaOf(corners).y) < squareSize_ * squareSize_ / 4) return;

  PlacedTriangle sorted = corners;
  std::ranges::sort(sorted, {}, [](const Vec3& corner) { return corner.z; });
  const auto [first, middle, last] = sorted;
  const auto rows = static_cast<int>(std::ceil((last.z - first.z) / squareSize_));
  for (int row = 1; row < rows; ++row) {
    const Vec3 start = glm::mix(first, last, static_cast<float>(row) / static_cast<float>(rows));
    const Vec3& end = start.z < middle.z ? first : last;
    if (end.z != middle.z) addLine(start, glm::mix(middle, end, (start.z - middle.z) / (end.z - middle.z)));
  }
}

void PlanRaster::addLine(const Vec3& from, const Vec3& to) {
  const auto steps = static_cast<int>(std::max(std::abs(to.x - from.x), std::abs(to.z - from.z)) / squareSize_) + 1;
  for (int step = 0; step <= steps; ++step)
    addPoint(from + (to - from) * (static_cast<float>(step) / static_cast<float>(steps)));
}

void PlanRaster::addPoint(const Vec3& point) {
  const glm::ivec2 square((Vec2(point.x, point.z) - origin_) / squareSize_);
  if (columns_.empty() || columns_[latest_].square != square) {
    const auto [place, isNew] = places_.try_emplace(keyOf(square), columns_.size());
    if (isNew) columns_.push_back({square, point.y, point.y});
    latest_ = place->second;
  }
  Column& column = columns_[latest_];
  column.low = std::min(column.low, point.y);
  column.high = std::max(column.high, point.y);
}

Vec3 PlanRaster::footOf(const Column& column) const {
  const Vec2 middle = origin_ + (Vec2(column.square) + 0.5F) * squareSize_;
  return {middle.x, column.low, middle.y};
}

Box PlanRaster::boundsOf(const Island& island) const {
  Box bounds;
  for (const Column& column : island) bounds.add(Box{footOf(column), footOf(column) + Vec3(0, column.height(), 0)});
  return bounds;
}

std::vector<PlanRaster::Island> PlanRaster::islands(const std::function<bool(const Column&)>& isWanted) const {
  DisjointSets sets(columns_.size());
  for (std::uint32_t i = 0; i < columns_.size(); ++i) {
    if (!isWanted(columns_[i])) continue;
    for (const glm::ivec2 step : {glm::ivec2(1, -1), glm::ivec2(1, 0), glm::ivec2(1, 1), glm::ivec2(0, 1)}) {
      const auto next = places_.find(keyOf(columns_[i].square + step));
      if (next != places_.end() && isWanted(columns_[next->second])) sets.join(i, next->second);
    }
  }
  std::vector<Island> all;
  std::vector<std::size_t> numbers(columns_.size());
  for (std::uint32_t i = 0; i < columns_.size(); ++i) {
    if (!isWanted(columns_[i])) continue;
    if (sets.find(i) == i) {
      numbers[i] = all.size();
      all.emplace_back();
    }
    all[numbers[sets.find(i)]].push_back(columns_[i]);
  }
  return all;
}

}  // namespace sightline
