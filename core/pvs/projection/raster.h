#pragma once

#include "core/pvs/projection/pixels.h"

/// The inner loops, vectorised with Highway and chosen for the processor at run time. Every choice gives the same bits.
/// Rectangles lie inside their grids.
namespace sightline::raster {

/// Within the region, makes each pixel at least as near as the ramp.
void raise(PixelGrid& grid, const PixelRegion& region, const NearnessRamp& ramp);
/// Within the region, makes each pixel at most as near as the ramp.
void lower(PixelGrid& grid, const PixelRegion& region, const NearnessRamp& ramp);

/// Whether some pixel of the region is no nearer than the ramp.
bool anyOpen(const PixelGrid& grid, const PixelRegion& region, const NearnessRamp& ramp);
/// Bounds the pixels of `rect` that are no nearer than `nearness`.
PixelRect openBounds(const PixelGrid& grid, const PixelRect& rect, float nearness);

// A grid of `steps` counts layers: the count at a pixel is the sum of its column up to and including its row.

/// In each column of `rect`, changes the count by `change` from where the line crosses it to the end of `rect`.
void addStep(PixelGrid& steps, const PixelRect& rect, const RowLine& line, float change);
/// Takes one off the count throughout the region.
void subtractLayer(PixelGrid& steps, const PixelRegion& region);

enum class FillRule : std::uint8_t { Positive, Odd };

/// Raises `grid` to `nearness` wherever the count meets the rule and `nearness` has been lowered from `kNearest`. Then
/// returns `steps` to 0 and `nearness` to `kNearest`. Neither may have been changed outside `rect`.
void resolve(PixelGrid& grid, PixelGrid& steps, PixelGrid& nearness, const PixelRect& rect, FillRule rule);

/// Each pixel of `half` becomes the least of the 2 x 2 that it stands for. At an odd border it may come out lower.
void halve(const PixelGrid& full, PixelGrid& half);
/// out[x] = the least of first[x + i * step] for i below `count`. Whole bands are read and written.
void leastOfShifts(const float* first, std::ptrdiff_t step, int count, float* out, int width);

/// Clears the bits of each pixel that is nearer than `nearness`. The grids have one shape.
void clearBlocked(BitGrid& bits, const PixelGrid& grid, float nearness);
/// Raises each pixel that has no bit set to `nearness`. The grids have one shape.
void blockCleared(PixelGrid& grid, const BitGrid& bits, float nearness);
/// out[x] = the union of first[x + i * step] & masks[i]. Whole bands are read and written.
void unionOfShifts(const std::uint32_t* first, std::ptrdiff_t step, std::span<const std::uint32_t> masks,
                   std::uint32_t* out, int width);

}  // namespace sightline::raster
