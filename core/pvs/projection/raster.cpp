#include "core/pvs/projection/raster.h"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/pvs/projection/raster.cpp"
#include <hwy/foreach_target.h>  // IWYU pragma: keep
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sightline::raster::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, PixelGrid::kBand> kFloats;
constexpr hn::RebindToUnsigned<decltype(kFloats)> kBits;
using Floats = hn::Vec<decltype(kFloats)>;

HWY_INLINE int laneCount() { return static_cast<int>(hn::Lanes(kFloats)); }
HWY_INLINE int bandStart(int x) { return x & -laneCount(); }
HWY_INLINE Floats all(float value) { return hn::Set(kFloats, value); }
HWY_INLINE Floats all(int value) { return all(static_cast<float>(value)); }
HWY_INLINE Floats countingFrom(int first) { return hn::Add(hn::Iota(kFloats, 0), all(first)); }
HWY_INLINE int leastOf(Floats values) { return static_cast<int>(hn::GetLane(hn::MinOfLanes(kFloats, values))); }
HWY_INLINE int greatestOf(Floats values) { return static_cast<int>(hn::GetLane(hn::MaxOfLanes(kFloats, values))); }

HWY_INLINE auto within(Floats values, Floats begin, Floats end) {
  return hn::And(hn::Ge(values, begin), hn::Lt(values, end));
}

// A fused multiply-add would round differently from one processor to the next.
HWY_INLINE Floats rowsOf(const RowLine& line, Floats offsets) {
  return hn::Add(all(line.row), hn::Mul(all(line.slope), offsets));
}

/// Calls `visit(x, begin, end, firstRow, endRow)` for each band of columns that the region reaches, until it returns
/// true. `begin` and `end` hold each column's rows, and the last two bound them.
template <class Visit>
HWY_INLINE bool scanBands(const PixelRegion& region, const Visit& visit) {
  const PixelRect rect = region.rect();
  if (rect.empty()) return false;
  for (int x = bandStart(rect.x0); x < rect.x1; x += laneCount()) {
    const Floats offsets = countingFrom(x - rect.x0);
    Floats first = all(rect.y0);
    Floats last = all(rect.y1 - 1);
    for (const PixelRegion::Side& side : region.sides()) {
      if (side.keepsHigherRows)
        first = hn::Max(first, rowsOf(side.line, offsets));
      else
        last = hn::Min(last, rowsOf(side.line, offsets));
    }
    first = hn::Ceil(first);
    last = hn::Floor(last);
    const auto used = hn::And(within(offsets, all(0), all(rect.width())), hn::Le(first, last));
    if (hn::AllFalse(kFloats, used)) continue;
    const Floats begin = hn::IfThenElse(used, first, all(rect.y1));
    const Floats end = hn::IfThenElse(used, hn::Add(last, all(1)), all(rect.y0));
    if (visit(x, begin, end, leastOf(begin), greatestOf(end))) return true;
  }
  return false;
}

/// Calls `visit(pixels, inside, nearness)` for each vector of pixels in the region, until it returns true.
template <class Grid, class Visit>
HWY_INLINE bool scanRamp(Grid& grid, const PixelRegion& region, const NearnessRamp ramp, const Visit& visit) {
  const std::ptrdiff_t stride = grid.stride();
  return scanBands(region, [&](int x, Floats begin, Floats end, int firstRow, int endRow) HWY_ATTR {
    const Floats leadAtTop = hn::Add(all(ramp.lead), hn::Mul(all(ramp.perColumn), countingFrom(x)));
    Floats row = all(firstRow);
    auto* pixels = grid.row(firstRow) + x;
    for (int y = firstRow; y < endRow; ++y, pixels += stride, row = hn::Add(row, all(1))) {
      const Floats lead = hn::Add(leadAtTop, hn::Mul(all(ramp.perRow), row));
      const Floats scale = hn::IfThenElse(hn::Gt(lead, all(0)), all(ramp.scaleInFront), all(ramp.scaleBehind));
      const Floats nearness = hn::Add(all(ramp.base), hn::Mul(lead, scale));
      if (visit(pixels, within(row, begin, end), hn::Min(hn::Max(nearness, all(ramp.least)), all(ramp.most))))
        return true;
    }
    return false;
  });
}

void raise(PixelGrid& grid, const PixelRegion& region, const NearnessRamp& ramp) {
  scanRamp(grid, region, ramp, [](float* pixels, auto inside, Floats nearness) HWY_ATTR {
    hn::Store(hn::Max(hn::Load(kFloats, pixels), hn::IfThenElseZero(inside, nearness)), kFloats, pixels);
    return false;
  });
}

void lower(PixelGrid& grid, const PixelRegion& region, const NearnessRamp& ramp) {
  scanRamp(grid, region, ramp, [](float* pixels, auto inside, Floats nearness) HWY_ATTR {
    const Floats old = hn::Load(kFloats, pixels);
    hn::Store(hn::IfThenElse(inside, hn::Min(old, nearness), old), kFloats, pixels);
    return false;
  });
}

bool anyOpen(const PixelGrid& grid, const PixelRegion& region, const NearnessRamp& ramp) {
  return scanRamp(grid, region, ramp, [](const float* pixels, auto inside, Floats nearness) HWY_ATTR {
    return !hn::AllFalse(kFloats, hn::And(inside, hn::Le(hn::Load(kFloats, pixels), nearness)));
  });
}

PixelRect openBounds(const PixelGrid& grid, const PixelRect& rect, float nearness) {
  PixelRect bounds{rect.x1, rect.y1, rect.x0, rect.y0};
  for (int x = bandStart(rect.x0); x < rect.x1; x += laneCount()) {
    const Floats columns = countingFrom(x);
    const Floats limits = hn::IfThenElse(within(columns, all(rect.x0), all(rect.x1)), all(nearness), all(-1));
    Floats least = all(kNearest);
    for (int y = rect.y0; y < rect.y1; ++y) {
      const Floats values = hn::Load(kFloats, grid.row(y) + x);
      least = hn::Min(least, values);
      if (hn::AllFalse(kFloats, hn::Le(values, limits))) continue;
      bounds.y0 = std::min(bounds.y0, y);
      bounds.y1 = std::max(bounds.y1, y + 1);
    }
    const auto open = hn::Le(least, limits);
    if (hn::AllFalse(kFloats, open)) continue;
    bounds.x0 = std::min(bounds.x0, x + static_cast<int>(hn::FindFirstTrue(kFloats, open)));
    bounds.x1 = greatestOf(hn::IfThenElseZero(open, columns)) + 1;
  }
  return bounds;
}

/// Adds each lane of `changes` in the row that the same lane of `rows` names.
HWY_INLINE void addInRows(PixelGrid& steps, int x, Floats rows, Floats changes, int firstRow, int lastRow) {
  const std::ptrdiff_t stride = steps.stride();
  float* pixels = steps.row(firstRow) + x;
  Floats row = all(firstRow);
  for (int y = firstRow; y <= lastRow; ++y, pixels += stride, row = hn::Add(row, all(1)))
    hn::Store(hn::Add(hn::Load(kFloats, pixels), hn::IfThenElseZero(hn::Eq(row, rows), changes)), kFloats, pixels);
}

void addStep(PixelGrid& steps, const PixelRect& rect, const RowLine& line, float change) {
  for (int x = bandStart(rect.x0); x < rect.x1; x += laneCount()) {
    const Floats offsets = countingFrom(x - rect.x0);
    const auto used = within(offsets, all(0), all(rect.width()));
    const Floats rows = hn::Ceil(hn::Min(hn::Max(rowsOf(line, offsets), all(rect.y0)), all(rect.y1)));
    addInRows(steps, x, rows, hn::IfThenElseZero(used, all(change)), leastOf(hn::IfThenElse(used, rows, all(rect.y1))),
              greatestOf(hn::IfThenElseZero(used, rows)));
  }
}

void subtractLayer(PixelGrid& steps, const PixelRegion& region) {
  scanBands(region, [&](int x, Floats begin, Floats end, int firstRow, int endRow) HWY_ATTR {
    const auto used = hn::Lt(begin, end);
    const Floats ones = hn::IfThenElseZero(used, all(1));
    addInRows(steps, x, begin, hn::Neg(ones), firstRow, greatestOf(hn::IfThenElseZero(used, begin)));
    addInRows(steps, x, end, ones, leastOf(hn::IfThenElse(used, end, all(endRow))), endRow);
    return false;
  });
}

void resolve(PixelGrid& grid, PixelGrid& steps, PixelGrid& nearness, const PixelRect& rect, FillRule rule) {
  assert(grid.stride() == steps.stride() && grid.stride() == nearness.stride());
  const std::ptrdiff_t stride = grid.stride();
  float* const gridTop = grid.row(0);
  float* const stepsTop = steps.row(0);
  float* const nearnessTop = nearness.row(0);
  for (int x = bandStart(rect.x0); x < rect.x1; x += laneCount()) {
    Floats count = all(0);
    const std::ptrdiff_t end = rect.y1 * stride + x;
    for (std::ptrdiff_t at = rect.y0 * stride + x; at < end; at += stride) {
      count = hn::Add(count, hn::Load(kFloats, stepsTop + at));
      const Floats halved = hn::Mul(count, all(0.5F));
      const auto covered = hn::Gt(rule == FillRule::Odd ? hn::Sub(halved, hn::Floor(halved)) : count, all(0));
      const Floats value = hn::Load(kFloats, nearnessTop + at);
      const Floats blocked = hn::IfThenElseZero(hn::And(covered, hn::Lt(value, all(kNearest))), value);
      hn::Store(hn::Max(hn::Load(kFloats, gridTop + at), blocked), kFloats, gridTop + at);
      hn::Store(all(0), kFloats, stepsTop + at);
      hn::Store(all(kNearest), kFloats, nearnessTop + at);
    }
    hn::Store(all(0), kFloats, stepsTop + end);
  }
}

void halve(const PixelGrid& full, PixelGrid& half) {
  const std::ptrdiff_t width = half.width();
  for (int y = 0; y < half.height(); ++y) {
    const float* top = full.row(2 * y);
    const float* bottom = full.row(std::min(2 * y + 1, full.height() - 1));
    float* out = half.row(y);
    const auto leastAt = [&](std::ptrdiff_t x)
                             HWY_ATTR { return hn::Min(hn::Load(kFloats, top + x), hn::Load(kFloats, bottom + x)); };
    for (std::ptrdiff_t x = 0; x < width; x += laneCount()) {
      const Floats left = leastAt(2 * x);
      const Floats right = leastAt(2 * x + laneCount());
#if HWY_TARGET == HWY_SCALAR
      hn::Store(hn::Min(left, right), kFloats, out + x);
#else
      hn::Store(hn::Min(hn::ConcatEven(kFloats, right, left), hn::ConcatOdd(kFloats, right, left)), kFloats, out + x);
#endif
    }
  }
}

void leastOfShifts(const float* first, std::ptrdiff_t step, int count, float* out, int width) {
  for (int x = 0; x < width; x += laneCount()) {
    Floats least = all(kNearest);
    for (int i = 0; i < count; ++i) least = hn::Min(least, hn::LoadU(kFloats, first + x + i * step));
    hn::StoreU(least, kFloats, out + x);
  }
}

void clearBlocked(BitGrid& bits, const PixelGrid& grid, float nearness) {
  std::uint32_t* const top = bits.row(0);
  const float* const gridTop = grid.row(0);
  for (std::ptrdiff_t at = 0, end = grid.stride() * grid.height(); at < end; at += laneCount()) {
    const auto blocked = hn::RebindMask(kBits, hn::Gt(hn::Load(kFloats, gridTop + at), all(nearness)));
    hn::Store(hn::IfThenZeroElse(blocked, hn::Load(kBits, top + at)), kBits, top + at);
  }
}

void blockCleared(PixelGrid& grid, const BitGrid& bits, float nearness) {
  float* const top = grid.row(0);
  const std::uint32_t* const bitsTop = bits.row(0);
  for (std::ptrdiff_t at = 0, end = grid.stride() * grid.height(); at < end; at += laneCount()) {
    const auto cleared = hn::RebindMask(kFloats, hn::Eq(hn::Load(kBits, bitsTop + at), hn::Zero(kBits)));
    hn::Store(hn::Max(hn::Load(kFloats, top + at), hn::IfThenElseZero(cleared, all(nearness))), kFloats, top + at);
  }
}

void unionOfShifts(const std::uint32_t* first, std::ptrdiff_t step, std::span<const std::uint32_t> masks,
                   std::uint32_t* out, int width) {
  for (int x = 0; x < width; x += laneCount()) {
    auto bits = hn::Zero(kBits);
    const std::uint32_t* in = first + x;
    for (const std::uint32_t mask : masks) {
      bits = hn::OrAnd(bits, hn::LoadU(kBits, in), hn::Set(kBits, mask));
      in += step;
    }
    hn::StoreU(bits, kBits, out + x);
  }
}

}  // namespace sightline::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sightline::raster {

HWY_EXPORT(raise);
HWY_EXPORT(lower);
HWY_EXPORT(anyOpen);
HWY_EXPORT(openBounds);
HWY_EXPORT(addStep);
HWY_EXPORT(subtractLayer);
HWY_EXPORT(resolve);
HWY_EXPORT(halve);
HWY_EXPORT(leastOfShifts);
HWY_EXPORT(clearBlocked);
HWY_EXPORT(blockCleared);
HWY_EXPORT(unionOfShifts);

void raise(PixelGrid& grid, const PixelRegion& region, const NearnessRamp& ramp) {
  HWY_DYNAMIC_DISPATCH(raise)(grid, region, ramp);
}

void lower(PixelGrid& grid, const PixelRegion& region, const NearnessRamp& ramp) {
  HWY_DYNAMIC_DISPATCH(lower)(grid, region, ramp);
}

bool anyOpen(const PixelGrid& grid, const PixelRegion& region, const NearnessRamp& ramp) {
  return HWY_DYNAMIC_DISPATCH(anyOpen)(grid, region, ramp);
}

PixelRect openBounds(const PixelGrid& grid, const PixelRect& rect, float nearness) {
  return HWY_DYNAMIC_DISPATCH(openBounds)(grid, rect, nearness);
}

void addStep(PixelGrid& steps, const PixelRect& rect, const RowLine& line, float change) {
  HWY_DYNAMIC_DISPATCH(addStep)(steps, rect, line, change);
}

void subtractLayer(PixelGrid& steps, const PixelRegion& region) { HWY_DYNAMIC_DISPATCH(subtractLayer)(steps, region); }

void resolve(PixelGrid& grid, PixelGrid& steps, PixelGrid& nearness, const PixelRect& rect, FillRule rule) {
  HWY_DYNAMIC_DISPATCH(resolve)(grid, steps, nearness, rect, rule);
}

void halve(const PixelGrid& full, PixelGrid& half) { HWY_DYNAMIC_DISPATCH(halve)(full, half); }

void leastOfShifts(const float* first, std::ptrdiff_t step, int count, float* out, int width) {
  HWY_DYNAMIC_DISPATCH(leastOfShifts)(first, step, count, out, width);
}

void clearBlocked(BitGrid& bits, const PixelGrid& grid, float nearness) {
  HWY_DYNAMIC_DISPATCH(clearBlocked)(bits, grid, nearness);
}

void blockCleared(PixelGrid& grid, const BitGrid& bits, float nearness) {
  HWY_DYNAMIC_DISPATCH(blockCleared)(grid, bits, nearness);
}

void unionOfShifts(const std::uint32_t* first, std::ptrdiff_t step, std::span<const std::uint32_t> masks,
                   std::uint32_t* out, int width) {
  HWY_DYNAMIC_DISPATCH(unionOfShifts)(first, step, masks, out, width);
}

}  // namespace sightline::raster
#endif
