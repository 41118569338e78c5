#pragma once

#include "core/pvs/projection/bit_grid.h"

/// The inner loops, vectorised with Highway and chosen for the processor at run time. Every choice gives the same bits.
/// Rectangles lie inside their grids, and only the pixels that a grid stores take part.
namespace sightline::raster {

/// Within the region, makes each pixel at least as near as the ramp.
void raise(PixelGrid& grid, const PixelRegion& region, const NearnessRamp& ramp);
/// Within the region, makes each pixel at most as near as the ramp.
void lower(PixelGrid& grid, const PixelRegion& region, const NearnessRamp& ramp);

/// Whether some pixel of the region is no nearer than the ramp.
bool anyOpen(const PixelGrid& grid, const PixelRegion& region, const NearnessRamp& ramp);
bool anyOpen(const PixelGrid& grid, const PixelRect& rect, float nearness);

/// Narrows each band to the rows that hold pixels no nearer than `nearness`.
void narrowToOpen(PixelGrid& grid, float nearness);
/// Finds the pixels that are no nearer than `nearness` in the band that starts at `x`: one word for each stored row.
void findOpen(const PixelGrid& grid, int x, float nearness, BandBits* open);
/// Sets the pixels of the mask to 0, and the others to `kNearest`.
void openOnly(PixelGrid& grid, const PixelMask& mask);

// A grid of `steps` counts layers: the count at a pixel is the sum of its column up to and including its row.

/// In each column of `rect`, changes the count by `change` from where the line crosses it to the end of `rect`.
void addStep(PixelGrid& steps, const PixelRect& rect, const RowLine& line, float change);
/// Takes one off the count throughout the region.
void subtractLayer(PixelGrid& steps, const PixelRegion& region);

enum class FillRule : std::uint8_t { Positive, Odd };

/// Raises `grid` to `nearness` wherever the count meets the rule and `nearness` has been lowered from `kNearest`. Then
/// returns `steps` to 0 and `nearness` to `kNearest`. Neither may have been changed outside `rect`.
void resolve(PixelGrid& grid, PixelGrid& steps, PixelGrid& nearness, const PixelRect& rect, FillRule rule);

/// Clears the bits of each pixel that is nearer than `nearness`, or not stored. The grids have one size.
void clearBlocked(BitGrid& bits, const PixelGrid& grid, float nearness);
/// Sets each pixel that has no bit set to `kNearest`. The grids have one size.
void blockCleared(PixelGrid& grid, const BitGrid& bits);
/// out[x] = the union of first[x + i * step] & masks[i]. Whole bands are read and written.
void unionOfShifts(const std::uint32_t* first, std::ptrdiff_t step, std::span<const std::uint32_t> masks,
                   std::uint32_t* out, int width);

}  // namespace sightline::raster
