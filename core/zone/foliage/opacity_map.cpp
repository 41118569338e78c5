#include "core/zone/foliage/opacity_map.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace sightline {
namespace {

constexpr float kEndlessSlope = std::numeric_limits<float>::infinity();
/// The window ends at these slopes, to the side and up or down, to keep its bundles narrow.
constexpr Vec2 kWidestWindow(4, 1.5F);
/// Inner boxes are measured with level rays. They serve rays that rise by up to this share of a crown's height in it.
constexpr float kSteepestRise = 0.5F;

std::int16_t depthBelow(float distance) {
  return static_cast<std::int16_t>(std::bit_cast<std::uint32_t>(distance) >> 16U);
}

}  // namespace

void OpacityMap::reset(const Camera& camera, float opacity) {
  eye_ = camera.eye;
  const DVec3 right = camera.axes().right;
  ahead_ = glm::normalize(Vec2(right.z, -right.x));
  viewMin_ = Vec2(kEndlessSlope);
  viewMax_ = -viewMin_;
  for (const double x : {-1.0, 1.0})
    for (const double y : {-1.0, 1.0}) {
      const Vec3 ray = camera.rayThrough(x, y);
      const Vec2 onPlan = turned(ray.x, ray.z);
      const Vec2 slopes = Vec2(onPlan.x, ray.y) / onPlan.y;
      viewMin_ = glm::min(viewMin_, onPlan.y > 0 ? slopes : Vec2(-kEndlessSlope));
      viewMax_ = glm::max(viewMax_, onPlan.y > 0 ? slopes : Vec2(kEndlessSlope));
    }
  windowMin_ = glm::clamp(viewMin_, -kWidestWindow, kWidestWindow);
  windowMax_ = glm::clamp(viewMax_, -kWidestWindow, kWidestWindow);
  const Vec2 size = windowMax_ - windowMin_;
  cellsPerSlope_ = std::isnormal(size.x * size.y) ? Vec2(kColumns, kRows) / size : Vec2(0);
  leastAheadShare_ = 1 / std::hypot(1.0F, std::max(-viewMin_.x, viewMax_.x));
  closed_ = std::max<Thickness>(thicknessOf(opacity), 1);
  columns_.fill({});
}

int OpacityMap::cellAfter(float slope, int axis) const {
  const float inWindow = std::min(windowMax_[axis], std::max(windowMin_[axis], slope));
  const float cellAndAHalf = (inWindow - windowMin_[axis]) * cellsPerSlope_[axis] + 0.5F;
  return static_cast<int>(cellAndAHalf);
}

OpacityMap::Span OpacityMap::add(const PlacedCrown& placed, float limit) {
  const Vec3 offset = placed.frame[3] - eye_;
  const Vec2 middle = turned(offset.x, offset.z);
  const Vec2 xAxis = turned(placed.frame[0].x, placed.frame[0].z);
  const Vec2 zAxis = turned(placed.frame[2].x, placed.frame[2].z);
  const float distance = glm::length(middle);
  const Vec2 away = middle / distance;
  const float halfDepth = glm::length(Vec2(glm::dot(xAxis, away), glm::dot(zAxis, away)));
  // The inner boxes stand side by side on the diameter whose ends the eye sees as the crown's edges.
  const Vec2 right(away.y, -away.x);
  const Vec2 across = glm::normalize(Vec2(glm::dot(xAxis, right), glm::dot(zAxis, right)));
  const Vec2 radius = xAxis * across.x + zAxis * across.y;
  const float farSide = distance + halfDepth;
  // With the eye in the crown's footprint, some of what the boxes stand for is behind it.
  if (const bool counts = distance > halfDepth && farSide <= limit && std::isfinite(across.x); !counts) return {};

  const Crown::Side& side = placed.crown->sideAcross(across);
  const float halfHeight = placed.frame[1].y;
  const float steepest = kSteepestRise * halfHeight / halfDepth;
  const Vec2 step = radius * (2.0F / Crown::kLanes);
  Span all{{kColumns, kRows}, {0, 0}, farSide};
  for (int lane = 0; lane < Crown::kLanes; ++lane) {
    const Vec2 from = middle - radius + step * static_cast<float>(lane);
    const Vec2 to = from + step;
    if (from.y <= 0 || to.y <= 0) continue;
    const Vec2 slopes = Vec2(offset.y - halfHeight, offset.y + halfHeight) * (2 / (from.y + to.y));
    const Span span{{cellAfter(from.x / from.y, 0), cellAfter(std::max(slopes.x, -steepest), 1)},
                    {cellAfter(to.x / to.y, 0), cellAfter(std::min(slopes.y, steepest), 1)},
                    farSide};
    if (span.empty()) continue;
    addLane(side[lane], span, slopes.x, slopes.y);
    all = {glm::min(all.begin, span.begin), glm::max(all.end, span.end), farSide};
  }
  return all;
}

void OpacityMap::addLane(const Crown::Lane& lane, const Span& span, float bottom, float top) {
  const float layersPerRow = Crown::kLayers / ((top - bottom) * cellsPerSlope_.y);
  const float firstRow = (bottom - windowMin_.y) * cellsPerSlope_.y - 0.5F;
  Rows added{};
  for (int row = span.begin.y; row < span.end.y; ++row)
    added[row] =
        lane[std::clamp(static_cast<int>((static_cast<float>(row) - firstRow) * layersPerRow), 0, Crown::kLayers - 1)];

  // These loops run over whole columns and have no branches, so that they become vector instructions.
  const auto depth = static_cast<Depth>(depthBelow(span.distance) + 1);
  std::array<Depth, kRows> depths{};
  for (int row = 0; row < kRows; ++row) depths[row] = added[row] > 0 ? depth : Depth{0};
  const Thickness closed = closed_;
  for (int x = span.begin.x; x < span.end.x; ++x) {
    Column& column = columns_[x];
    for (int row = 0; row < kRows; ++row) {
      const auto ifOpen = static_cast<std::int16_t>(column.met[row] < closed ? -1 : 0);
      column.depth[row] = std::max(column.depth[row], static_cast<Depth>(depths[row] & ifOpen));
      column.met[row] = static_cast<Thickness>(column.met[row] + (added[row] & ifOpen));
    }
  }
}

std::optional<OpacityMap::Span> OpacityMap::spanOf(const Box& box, bool andBehind) const {
  const Vec3 low = box.min - eye_;
  const Vec3 high = box.max - eye_;
  const float distance = glm::length(Vec2(std::max({low.x, -high.x, 0.0F}), std::max({low.z, -high.z, 0.0F})));
  Vec2 least(kEndlessSlope);
  Vec2 most(-kEndlessSlope);
  float nearest = kEndlessSlope;
  float farthest = andBehind ? kEndlessSlope : 0;
  for (const Vec2& corner :
       {turned(low.x, low.z), turned(low.x, high.z), turned(high.x, low.z), turned(high.x, high.z)}) {
    const float slope = corner.y > 0 ? corner.x / corner.y : std::copysign(kEndlessSlope, corner.x);
    least.x = std::min(least.x, slope);
    most.x = std::max(most.x, slope);
    nearest = std::min(nearest, corner.y);
    farthest = std::max(farthest, corner.y);
  }
  nearest = std::max(nearest, distance * leastAheadShare_);
  if (nearest <= 0 || distance <= 0) return std::nullopt;
  farthest = std::max(farthest, nearest);
  least.y = low.y / (low.y < 0 ? nearest : farthest);
  most.y = high.y / (high.y > 0 ? nearest : farthest);

  least = glm::max(least, viewMin_);
  most = glm::min(most, viewMax_);
  if (least.x > most.x || least.y > most.y) return Span{};
  if (least.x < windowMin_.x || least.y < windowMin_.y || most.x > windowMax_.x || most.y > windowMax_.y)
    return std::nullopt;
  const auto cellAt = [&](const Vec2& slopes) {
    return glm::min(glm::ivec2((slopes - windowMin_) * cellsPerSlope_), glm::ivec2(kColumns - 1, kRows - 1));
  };
  return Span{cellAt(least), cellAt(most) + 1, distance};
}

bool OpacityMap::isClosed(const Span& span) const {
  const Depth depth = depthBelow(span.distance);
  const Thickness closed = closed_;
  std::array<std::int16_t, kRows> open{};
  for (int x = span.begin.x; x < span.end.x; ++x) {
    const Column& column = columns_[x];
    if (column.met[span.end.y - 1] < closed) return false;
    for (int row = 0; row < kRows; ++row)
      open[row] = static_cast<std::int16_t>(open[row] | (column.met[row] < closed ? -1 : 0) |
                                            (column.depth[row] > depth ? -1 : 0));
  }
  return std::all_of(open.begin() + span.begin.y, open.begin() + span.end.y, [](int flags) { return flags == 0; });
}

float OpacityMap::leastOpacity(const Span& span) const {
  Thickness least = std::numeric_limits<Thickness>::max();
  for (int x = span.begin.x; x < span.end.x; ++x)
    for (int row = span.begin.y; row < span.end.y; ++row) least = std::min(least, columns_[x].met[row]);
  return opacityOf(least);
}

}  // namespace sightline
