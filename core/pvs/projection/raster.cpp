#include "core/pvs/projection/raster.h"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/pvs/projection/raster.cpp"
#include <hwy/foreach_target.h>  // IWYU pragma: keep
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sightline::raster::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, kBandWidth> kFloats;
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
HWY_INLINE bool scanBands(const PixelGrid& grid, const PixelRegion& region, const Visit& visit) {
  const PixelRect rect = region.rect();
  if (rect.empty()) return false;
  for (int x = bandStart(rect.x0); x < rect.x1; x += laneCount()) {
    const RowSpan rows = grid.rowsAt(x, rect);
    if (rows.empty()) continue;
    const Floats offsets = countingFrom(x - rect.x0);
    Floats first = all(rows.begin);
    Floats last = all(rows.end - 1);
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
    const Floats begin = hn::IfThenElse(used, first, all(rows.end));
    const Floats end = hn::IfThenElse(used, hn::Add(last, all(1)), all(rows.begin));
    if (visit(x, begin, end, leastOf(begin), greatestOf(end))) return true;
  }
  return false;
}

/// Calls `visit(pixels, inside, nearness)` for each vector of pixels in the region, until it returns true.
template <class Grid, class Visit>
HWY_INLINE bool scanRamp(Grid& grid, const PixelRegion& region, const NearnessRamp ramp, const Visit& visit) {
  return scanBands(grid, region, [&](int x, Floats begin, Floats end, int firstRow, int endRow) HWY_ATTR {
    const Floats leadAtTop = hn::Add(all(ramp.lead), hn::Mul(all(ramp.perColumn), countingFrom(x)));
    const auto nearnessIn = [&](Floats row) HWY_ATTR {
      const Floats lead = hn::Add(leadAtTop, hn::Mul(all(ramp.perRow), row));
      const Floats scale = hn::IfThenElse(hn::Gt(lead, all(0)), all(ramp.scaleInFront), all(ramp.scaleBehind));
      const Floats nearness = hn::Add(all(ramp.base), hn::Mul(lead, scale));
      return hn::Min(hn::Max(nearness, all(ramp.least)), all(ramp.most));
    };
    const auto scanRows = [&](const auto& nearnessOf) HWY_ATTR {
      Floats row = all(firstRow);
      auto* pixels = grid.at(x, firstRow);
      for (int y = firstRow; y < endRow; ++y, pixels += kBandWidth, row = hn::Add(row, all(1)))
        if (visit(pixels, within(row, begin, end), nearnessOf(row))) return true;
      return false;
    };
    if (ramp.perRow != 0) return scanRows(nearnessIn);
    // An upright wall is equally near in every row.
    const Floats nearness = nearnessIn(all(0));
    return scanRows([&](Floats) HWY_ATTR { return nearness; });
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

bool anyOpenInRect(const PixelGrid& grid, const PixelRect& rect, float nearness) {
  for (int x = bandStart(rect.x0); x < rect.x1; x += laneCount()) {
    const RowSpan rows = grid.rowsAt(x, rect);
    if (rows.empty()) continue;
    const Floats limits = hn::IfThenElse(within(countingFrom(x), all(rect.x0), all(rect.x1)), all(nearness), all(-1));
    const float* const pixels = grid.at(x, rows.begin);
    // From both ends at once: a span begins and ends with its open pixels.
    for (int low = 0, high = (rows.size() - 1) * kBandWidth; low <= high; low += kBandWidth, high -= kBandWidth) {
      const Floats least = hn::Min(hn::Load(kFloats, pixels + low), hn::Load(kFloats, pixels + high));
      if (!hn::AllFalse(kFloats, hn::Le(least, limits))) return true;
    }
  }
  return false;
}

HWY_INLINE BandBits openInLine(const float* line, Floats nearness) {
  unsigned open = 0;
  for (int x = 0; x < kBandWidth; x += laneCount()) {
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(kFloats, hn::Le(hn::Load(kFloats, line + x), nearness), bytes.data());
    open |= (bytes[0] | unsigned{bytes[1]} << 8U) << x;
  }
  return static_cast<BandBits>(open);
}

void narrowToOpen(PixelGrid& grid, float nearness) {
  for (int x = 0; x < grid.width(); x += kBandWidth) {
    RowSpan rows = grid.rowsAt(x);
    while (!rows.empty() && openInLine(grid.at(x, rows.begin), all(nearness)) == 0) ++rows.begin;
    while (!rows.empty() && openInLine(grid.at(x, rows.end - 1), all(nearness)) == 0) --rows.end;
    grid.narrowTo(x, rows);
  }
}

void findOpen(const PixelGrid& grid, int x, float nearness, BandBits* open) {
  const RowSpan rows = grid.rowsAt(x);
  for (int y = rows.begin; y < rows.end; ++y) *open++ = openInLine(grid.at(x, y), all(nearness));
}

void openOnly(PixelGrid& grid, const PixelMask& mask) {
  alignas(64) static constexpr std::array<std::uint32_t, kBandWidth> kBitOfColumn{
      0x1, 0x2, 0x4, 0x8, 0x10, 0x20, 0x40, 0x80, 0x100, 0x200, 0x400, 0x800, 0x1000, 0x2000, 0x4000, 0x8000};
  for (int x = 0; x < grid.width(); x += kBandWidth) {
    const RowSpan rows = grid.rowsAt(x);
    if (rows.empty()) continue;
    for (int column = 0; column < kBandWidth; column += laneCount()) {
      const auto own = hn::Load(kBits, &kBitOfColumn[column]);
      float* pixels = grid.at(x + column, rows.begin);
      for (const BandBits open : std::span(mask.bitsAt(x) + rows.begin, rows.size())) {
        const auto isOpen = hn::RebindMask(kFloats, hn::TestBit(hn::Set(kBits, open), own));
        hn::Store(hn::IfThenZeroElse(isOpen, all(kNearest)), kFloats, pixels);
        pixels += kBandWidth;
      }
    }
  }
}

HWY_INLINE Floats oddnessOf(Floats counts) {
  const Floats halved = hn::Mul(counts, all(0.5F));
  return hn::Sub(halved, hn::Floor(halved));
}

/// Adds each lane of `changes` in the row that the same lane of `rows` names.
HWY_INLINE void addInRows(PixelGrid& steps, int x, Floats rows, Floats changes, int firstRow, int lastRow) {
  float* pixels = steps.at(x, firstRow);
  Floats row = all(firstRow);
  for (int y = firstRow; y <= lastRow; ++y, pixels += kBandWidth, row = hn::Add(row, all(1)))
    hn::Store(hn::Add(hn::Load(kFloats, pixels), hn::IfThenElseZero(hn::Eq(row, rows), changes)), kFloats, pixels);
}

void addStep(PixelGrid& steps, const PixelRect& rect, const RowLine& line, float change) {
  for (int x = bandStart(rect.x0); x < rect.x1; x += laneCount()) {
    const RowSpan span = steps.rowsAt(x, rect);
    if (span.empty()) continue;
    const Floats offsets = countingFrom(x - rect.x0);
    const auto used = within(offsets, all(0), all(rect.width()));
    const Floats rows = hn::Ceil(hn::Min(hn::Max(rowsOf(line, offsets), all(span.begin)), all(span.end)));
    addInRows(steps, x, rows, hn::IfThenElseZero(used, all(change)), leastOf(hn::IfThenElse(used, rows, all(span.end))),
              greatestOf(hn::IfThenElseZero(used, rows)));
  }
}

void subtractLayer(PixelGrid& steps, const PixelRegion& region) {
  scanBands(steps, region, [&](int x, Floats begin, Floats end, int firstRow, int endRow) HWY_ATTR {
    const auto used = hn::Lt(begin, end);
    const Floats ones = hn::IfThenElseZero(used, all(1));
    addInRows(steps, x, begin, hn::Neg(ones), firstRow, greatestOf(hn::IfThenElseZero(used, begin)));
    addInRows(steps, x, end, ones, leastOf(hn::IfThenElse(used, end, all(endRow))), endRow);
    return false;
  });
}

void resolve(PixelGrid& grid, PixelGrid& steps, PixelGrid& nearness, const PixelRect& rect, FillRule rule) {
  for (int x = bandStart(rect.x0); x < rect.x1; x += laneCount()) {
    const RowSpan rows = grid.rowsAt(x, rect);
    if (rows.empty()) continue;
    float* const gridTop = grid.at(x, rows.begin);
    float* const stepsTop = steps.at(x, rows.begin);
    float* const nearnessTop = nearness.at(x, rows.begin);
    Floats count = all(0);
    const int end = rows.size() * kBandWidth;
    for (int at = 0; at < end; at += kBandWidth) {
      count = hn::Add(count, hn::Load(kFloats, stepsTop + at));
      const auto covered = hn::Gt(rule == FillRule::Odd ? oddnessOf(count) : count, all(0));
      const Floats value = hn::Load(kFloats, nearnessTop + at);
      const Floats blocked = hn::IfThenElseZero(hn::And(covered, hn::Lt(value, all(kNearest))), value);
      hn::Store(hn::Max(hn::Load(kFloats, gridTop + at), blocked), kFloats, gridTop + at);
      hn::Store(all(0), kFloats, stepsTop + at);
      hn::Store(all(kNearest), kFloats, nearnessTop + at);
    }
    hn::Store(all(0), kFloats, stepsTop + end);
  }
}

void clearBlocked(BitGrid& bits, const PixelGrid& grid, float nearness) {
  for (int y = 0; y < grid.height(); ++y) {
    std::uint32_t* const row = bits.row(y);
    for (int x = 0; x < grid.width(); x += laneCount()) {
      auto kept = hn::Zero(kBits);
      if (grid.stores(x, y)) {
        const auto open = hn::RebindMask(kBits, hn::Le(hn::Load(kFloats, grid.at(x, y)), all(nearness)));
        kept = hn::IfThenElseZero(open, hn::LoadU(kBits, row + x));
      }
      hn::StoreU(kept, kBits, row + x);
    }
  }
}

void blockCleared(PixelGrid& grid, const BitGrid& bits) {
  for (int x = 0; x < grid.width(); x += laneCount()) {
    const RowSpan rows = grid.rowsAt(x);
    for (int y = rows.begin; y < rows.end; ++y) {
      const auto cleared = hn::RebindMask(kFloats, hn::Eq(hn::LoadU(kBits, bits.row(y) + x), hn::Zero(kBits)));
      hn::Store(hn::IfThenElse(cleared, all(kNearest), hn::Load(kFloats, grid.at(x, y))), kFloats, grid.at(x, y));
    }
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
HWY_EXPORT(anyOpenInRect);
HWY_EXPORT(narrowToOpen);
HWY_EXPORT(findOpen);
HWY_EXPORT(openOnly);
HWY_EXPORT(addStep);
HWY_EXPORT(subtractLayer);
HWY_EXPORT(resolve);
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

bool anyOpen(const PixelGrid& grid, const PixelRect& rect, float nearness) {
  return HWY_DYNAMIC_DISPATCH(anyOpenInRect)(grid, rect, nearness);
}

void narrowToOpen(PixelGrid& grid, float nearness) { HWY_DYNAMIC_DISPATCH(narrowToOpen)(grid, nearness); }

void findOpen(const PixelGrid& grid, int x, float nearness, BandBits* open) {
  HWY_DYNAMIC_DISPATCH(findOpen)(grid, x, nearness, open);
}

void openOnly(PixelGrid& grid, const PixelMask& mask) { HWY_DYNAMIC_DISPATCH(openOnly)(grid, mask); }

void addStep(PixelGrid& steps, const PixelRect& rect, const RowLine& line, float change) {
  HWY_DYNAMIC_DISPATCH(addStep)(steps, rect, line, change);
}

void subtractLayer(PixelGrid& steps, const PixelRegion& region) { HWY_DYNAMIC_DISPATCH(subtractLayer)(steps, region); }

void resolve(PixelGrid& grid, PixelGrid& steps, PixelGrid& nearness, const PixelRect& rect, FillRule rule) {
  HWY_DYNAMIC_DISPATCH(resolve)(grid, steps, nearness, rect, rule);
}

void clearBlocked(BitGrid& bits, const PixelGrid& grid, float nearness) {
  HWY_DYNAMIC_DISPATCH(clearBlocked)(bits, grid, nearness);
}

void blockCleared(PixelGrid& grid, const BitGrid& bits) { HWY_DYNAMIC_DISPATCH(blockCleared)(grid, bits); }

void unionOfShifts(const std::uint32_t* first, std::ptrdiff_t step, std::span<const std::uint32_t> masks,
                   std::uint32_t* out, int width) {
  HWY_DYNAMIC_DISPATCH(unionOfShifts)(first, step, masks, out, width);
}

}  // namespace sightline::raster
#endif
