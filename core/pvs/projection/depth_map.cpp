#include "core/pvs/projection/depth_map.h"

#include <bit>

#include "core/pvs/projection/raster.h"

namespace sightline {
namespace {

/// Calls `visit` with rectangles that together are the set bits of some rows of a band, which start at (x, y).
template <class Visit>
void forEachRectangle(std::span<const BandBits> rows, int x, int y, const Visit& visit) {
  for (std::size_t first = 0, end = 0; first < rows.size(); first = end) {
    while (end < rows.size() && rows[end] == rows[first]) ++end;
    for (unsigned rest = rows[first]; rest != 0;) {
      const unsigned carried = rest + (rest & -rest);
      visit(PixelRect{x + std::countr_zero(rest), y + static_cast<int>(first), x + std::countr_zero(carried),
                      y + static_cast<int>(end)});
      rest &= carried;
    }
  }
}

}  // namespace

void DepthMap::clear(const ProjectionPlane& plane) {
  plane_ = plane;
  reached_.reset(plane.window().width(), plane.window().height());
  reached_.add(plane.window());
  openReached();
}

void DepthMap::clearLike(const DepthMap& other) {
  plane_ = other.plane_;
  pixels_.reshapeLike(other.pixels_, 0);
  pixels_.fillWithZeros();
}

// A ray that is open on the earlier plane crosses the new one within its drift of the same slope. This is the paper's
// convolution with the image of the cell, keeping only the umbra.
void DepthMap::reproject(const DepthMap& earlier, float z, const ProjectionPlane& plane) {
  plane_ = plane;
  reached_.reset(plane.window().width(), plane.window().height());
  const auto scale = static_cast<int>(earlier.plane_.pixelSlope() / plane.pixelSlope());
  assert(scale >= 1);
  const glm::ivec2 shift = earlier.plane_.origin() * scale - plane.origin();
  for (int x = 0; x < earlier.pixels_.width(); x += kBandWidth) {
    const RowSpan rows = earlier.pixels_.rowsAt(x);
    if (rows.empty()) continue;
    open_.resize(rows.size());
    raster::findOpen(earlier.pixels_, x, nearnessAt(z), open_.data());
    const SlopeRect slopes = earlier.plane_.slopesOf({x, rows.begin, x + kBandWidth, rows.end});
    const glm::ivec2 radius = glm::ivec2(earlier.drift(slopes, plane.distance()) / plane.pixelSlope()) + 1;
    forEachRectangle(open_, x, rows.begin, [&](const PixelRect& open) {
      const glm::ivec2 low = glm::ivec2(open.x0, open.y0) * scale + shift - radius;
      const glm::ivec2 high = glm::ivec2(open.x1, open.y1) * scale + shift + radius;
      reached_.add(plane.window().intersection({low.x, low.y, high.x, high.y}));
    });
  }
  openReached();
}

void DepthMap::openReached() {
  pixels_.reshape(plane_.window().width(), plane_.window().height(), reached_.spans());
  raster::openOnly(pixels_, reached_);
}

void DepthMap::closeBefore(float z) { raster::narrowToOpen(pixels_, nearnessAt(z)); }

DVec2 DepthMap::drift(const SlopeRect& slopes, double distance) const {
  const DVec2 steepness = glm::min(plane_.steepestRays(slopes), 1.0);
  return plane_.equivalentHalfSize(steepness) * std::abs(1 / plane_.distance() - 1 / distance);
}

bool DepthMap::storesAll(const PixelRect& rect) const {
  for (int x = rect.x0 & -kBandWidth; x < rect.x1; x += kBandWidth)
    if (pixels_.rowsAt(x, rect).size() < rect.height()) return false;
  return true;
}

PixelRect DepthMap::storedPart(const PixelRect& rect) const {
  if (rect.empty()) return {};
  PixelRect part;
  for (int x = rect.x0 & -kBandWidth; x < rect.x1; x += kBandWidth) {
    const RowSpan rows = pixels_.rowsAt(x, rect);
    part.add({x, rows.begin, x + kBandWidth, rows.end});
  }
  return part.intersection(rect);
}

bool DepthMap::isOpen(const PixelRect& rect, float nearness) const {
  return !rect.empty() && raster::anyOpen(pixels_, rect, nearness);
}

bool DepthMap::isOpen(const PixelRegion& region, const NearnessRamp& ramp) const {
  return raster::anyOpen(pixels_, region, ramp);
}

SlopeRect DepthMap::openSlopes(double distance) const {
  const PixelRect open = storedPart(plane_.window());
  if (open.empty()) return {};
  const SlopeRect slopes = plane_.slopesOf(open);
  const DVec2 reach = drift(slopes, distance);
  return {slopes.min - reach, slopes.max + reach};
}

double DepthMap::storedPixels() const {
  double pixels = 0;
  for (int x = 0; x < pixels_.width(); x += kBandWidth) pixels += kBandWidth * pixels_.rowsAt(x).size();
  return pixels;
}

}  // namespace sightline
