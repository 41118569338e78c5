#include "core/zone/foliage/opacity_map.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace sightline::zone {
namespace {

constexpr float kEndlessSlope = std::numeric_limits<float>::infinity();
/// The window ends at these slopes, to the side and up or down, to keep its bundles narrow.
constexpr Vec2 kWidestWindow(4, 1.5F);
/// Inner boxes are measured with level rays. They serve rays that rise by up to this share of a crown's height in it.
constexpr float kSteepestRise = 0.5F;
/// The chord of a circle along the middle of each lane, as a share of the diameter.
constexpr std::array<float, Crown::kLanes> kLaneLengths{0.49F, 0.79F, 0.93F, 1, 1, 0.93F, 0.79F, 0.49F};

constexpr std::int16_t kClosedBit = std::numeric_limits<std::int16_t>::min();

std::int16_t maskOf(bool condition) { return condition ? -1 : 0; }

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
  // With the eye in the crown's footprint, some of what the boxes stand for is behind it.
  if (const bool counts = distance > halfDepth && std::isfinite(across.x); !counts) return {};

  const Crown::Side& side = placed.crown->sideAcross(across);
  const float halfHeight = placed.frame[1].y;
  // From above, far crowns are lower than a bundle is high, and most of its rays would pass over them.
  if (offset.y + halfHeight < 0) return {};
  const float steepest = kSteepestRise * halfHeight / halfDepth;
  const Vec2 step = radius * (2.0F / Crown::kLanes);
  Vec2 to = middle - radius;
  int endColumn = cellAfter(to.x / to.y, 0);
  Span all{{kColumns, kRows}, {0, 0}};
  for (int lane = 0; lane < Crown::kLanes; ++lane) {
    const Vec2 from = std::exchange(to, to + step);
    const int firstColumn = std::exchange(endColumn, cellAfter(to.x / to.y, 0));
    if (firstColumn >= endColumn || from.y <= 0 || to.y <= 0) continue;
    const Vec2 slopes = Vec2(offset.y - halfHeight, offset.y + halfHeight) * (2 / (from.y + to.y));
    const float farSide = glm::length(from + to) / 2 + halfDepth * kLaneLengths[lane];
    const Span span{{firstColumn, cellAfter(std::max(slopes.x, -steepest), 1)},
                    {endColumn, cellAfter(std::min(slopes.y, steepest), 1)},
                    farSide};
    if (span.empty() || farSide > limit) continue;
    addLane(side[lane], span, slopes.x, slopes.y);
    all = {glm::min(all.begin, span.begin), glm::max(all.end, span.end)};
  }
  return all;
}

void OpacityMap::addLane(const Crown::Lane& lane, const Span& span, float bottom, float top) {
  // Layers are counted in fixed point.
  constexpr int kOne = 1 << 16;
  constexpr float kTop = Crown::kLayers * kOne - 1;
  const float perRow = std::min(kTop / ((top - bottom) * cellsPerSlope_.y), kTop);
  const float rowsUp = static_cast<float>(span.begin.y) + 0.5F - (bottom - windowMin_.y) * cellsPerSlope_.y;
  auto layer = static_cast<unsigned>(std::min(kTop, std::max(0.0F, rowsUp * perRow)));
  const auto step = static_cast<unsigned>(perRow);
  Rows added{};
  for (int row = span.begin.y; row < span.end.y; ++row, layer += step)
    added[row] = lane[std::min(layer / kOne, Crown::kLayers - 1U)];

  // These loops run over whole columns and have no branches, so that they become vector instructions.
  const auto depth = static_cast<Depth>(depthBelow(span.distance) + 1);
  std::array<Depth, kRows> depths{};
  for (int row = 0; row < kRows; ++row) depths[row] = added[row] > 0 ? depth : Depth{0};
  const Thickness closed = closed_;
  for (int x = span.begin.x; x < span.end.x; ++x) {
    Column& column = columns_[x];
    for (int row = 0; row < kRows; ++row) {
      const Depth before = column.depth[row];
      const auto met = static_cast<Thickness>(column.met[row] + (added[row] & maskOf(before >= 0)));
      const auto after = static_cast<Depth>(std::max(before, depths[row]) | (kClosedBit & maskOf(met >= closed)));
      column.met[row] = met;
      column.depth[row] = before >= 0 ? after : before;
    }
  }
}

std::optional<OpacityMap::Span> OpacityMap::spanOf(const Box& box, const std::optional<Vec2>& slopes) const {
  const Vec3 low = box.min - eye_;
  const Vec3 high = box.max - eye_;
  const float distance = glm::length(Vec2(std::max({low.x, -high.x, 0.0F}), std::max({low.z, -high.z, 0.0F})));
  Vec2 least(kEndlessSlope);
  Vec2 most(-kEndlessSlope);
  float nearest = kEndlessSlope;
  float farthest = 0;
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
  least.y = slopes ? slopes->x : low.y / (low.y < 0 ? nearest : farthest);
  most.y = slopes ? slopes->y : high.y / (high.y > 0 ? nearest : farthest);

  least = glm::max(least, viewMin_);
  most = glm::min(most, viewMax_);
  if (least.x > most.x || least.y > most.y) return Span{};
  if (least.x < windowMin_.x || least.y < windowMin_.y || most.x > windowMax_.x || most.y > windowMax_.y)
    return std::nullopt;
  const auto cellAt = [&](const Vec2& corner) {
    return glm::min(glm::ivec2((corner - windowMin_) * cellsPerSlope_), glm::ivec2(kColumns - 1, kRows - 1));
  };
  return Span{cellAt(least), cellAt(most) + 1, distance};
}

bool OpacityMap::isClosed(const Span& span) const {
  const auto limit = static_cast<Depth>(depthBelow(span.distance) | kClosedBit);
  std::array<Depth, kRows> farthest{};
  farthest.fill(kClosedBit);
  for (int x = span.begin.x; x < span.end.x; ++x) {
    const std::array<Depth, kRows>& depths = columns_[x].depth;
    if (depths[span.end.y - 1] > limit) return false;
    for (int row = 0; row < kRows; ++row) farthest[row] = std::max(farthest[row], depths[row]);
  }
  const auto first = static_cast<Depth>(span.begin.y);
  const auto end = static_cast<Depth>(span.end.y);
  Depth open = 0;
  for (Depth row = 0; row < kRows; ++row)
    open = static_cast<Depth>(open | (maskOf(row >= first) & maskOf(row < end) & maskOf(farthest[row] > limit)));
  return open == 0;
}

float OpacityMap::leastOpacity(const Span& span) const {
  Thickness least = std::numeric_limits<Thickness>::max();
  for (int x = span.begin.x; x < span.end.x; ++x)
    for (int row = span.begin.y; row < span.end.y; ++row) least = std::min(least, columns_[x].met[row]);
  return opacityOf(least);
}

}  // namespace sightline::zone
