#include "core/pvs/projection/depth_map.h"

#include <bit>
#include <utility>

#include "core/pvs/projection/raster.h"

namespace sightline {
namespace {

/// A query starts on the level where its rectangle is about this small, and goes down two levels at a time.
constexpr unsigned kQueryColumns = 16;
constexpr unsigned kQueryRows = 6;

PixelRect coarser(const PixelRect& rect, int levels) {
  return {rect.x0 >> levels, rect.y0 >> levels, ((rect.x1 - 1) >> levels) + 1, ((rect.y1 - 1) >> levels) + 1};
}

PixelRect finer(const PixelRect& rect, int levels) {
  return {rect.x0 << levels, rect.y0 << levels, rect.x1 << levels, rect.y1 << levels};
}

PixelRect shifted(const PixelRect& rect, const glm::ivec2& by) {
  return {rect.x0 + by.x, rect.y0 + by.y, rect.x1 + by.x, rect.y1 + by.y};
}

}  // namespace

void DepthMap::clear(const ProjectionPlane& plane) {
  plane_ = plane;
  pixels().reshape(plane.window().width(), plane.window().height());
  std::fill(pixels().row(0), pixels().row(pixels().height()), 0.0F);
  levelCount_ = 1;
}

void DepthMap::reproject(const DepthMap& earlier, const ProjectionPlane& plane) {
  plane_ = plane;
  pixels().reshape(plane.window().width(), plane.window().height());
  const int levels = std::ilogb(earlier.plane_.pixelSlope() / plane.pixelSlope());
  assert(levels >= 0);
  const PixelRect needed = coarser(shifted(plane.window(), plane.origin()), levels);
  earlier.erodeInto(levels == 0 ? pixels() : coarse_, shifted(needed, -earlier.plane_.origin()), plane.distance());
  const glm::ivec2 skip = plane.origin() - glm::ivec2(needed.x0, needed.y0) * (1 << levels);
  if (levels > 0) magnify(coarse_, levels, skip.x, skip.y, kNearest, pixels());
  levelCount_ = 1;
}

DVec2 DepthMap::drift(const SlopeRect& slopes, double distance) const {
  const DVec2 steepness = glm::min(plane_.steepestRays(slopes), 1.0);
  return plane_.equivalentHalfSize(steepness) * std::abs(1 / plane_.distance() - 1 / distance);
}

// A ray through a pixel of the other plane crosses this one within the drift of the same slope, so the least nearness
// there holds for it. This is the paper's convolution with the image of the cell, keeping only the umbra.
void DepthMap::erodeInto(PixelGrid& out, const PixelRect& rect, double distance) const {
  const auto radiusFor = [&](const PixelRect& part) {
    const DVec2 most = drift(plane_.fieldOfView(), distance);
    const SlopeRect slopes = plane_.slopesOf(part);
    return glm::ivec2(glm::ceil(drift({slopes.min - most, slopes.max + most}, distance) / plane_.pixelSlope()));
  };
  out.reshape(rect.width(), rect.height());
  std::vector<int> bandRadii;
  for (int x = rect.x0; x < rect.x1; x += PixelGrid::kBand)
    bandRadii.push_back(radiusFor({x, rect.y0, x + PixelGrid::kBand, rect.y1}).x);

  const int border = std::ranges::max(bandRadii);
  const int firstColumn = std::max(rect.x0 - border, 0);
  const int columns = std::min(rect.x1 + border, pixels().width()) - firstColumn;
  std::vector<float> line(static_cast<std::size_t>(rect.width() + 2 * border + 2 * PixelGrid::kBand), kNearest);
  float* const lineStart = line.data() + border;
  for (int y = rect.y0; y < rect.y1; ++y) {
    if (columns > 0) {
      const int radius = radiusFor({rect.x0, y, rect.x1, y + 1}).y;
      const int firstRow = std::clamp(y - radius, 0, pixels().height());
      const int rows = std::min(y + radius + 1, pixels().height()) - firstRow;
      float* const filled = lineStart + (firstColumn - rect.x0);
      raster::leastOfShifts(pixels().row(firstRow) + firstColumn, pixels().stride(), rows, filled, columns);
      std::fill_n(filled + columns, PixelGrid::kBand, kNearest);
    }
    // Neighbouring bands mostly share a radius, and go together.
    for (std::size_t band = 0, end = 0; band < bandRadii.size(); band = end) {
      const int radius = bandRadii[band];
      while (end < bandRadii.size() && bandRadii[end] == radius) ++end;
      const auto x = static_cast<int>(band) * PixelGrid::kBand;
      raster::leastOfShifts(lineStart + x - radius, 1, 2 * radius + 1, out.row(y - rect.y0) + x,
                            static_cast<int>(end - band) * PixelGrid::kBand);
    }
  }
}

void DepthMap::rebuildPyramid() {
  for (levelCount_ = 1;; ++levelCount_) {
    const PixelRect below = levels_[levelCount_ - 1].rect();
    if (std::cmp_less_equal(below.width(), kQueryColumns) && std::cmp_less_equal(below.height(), kQueryRows)) return;
    if (std::cmp_equal(levels_.size(), levelCount_)) levels_.emplace_back();
    levels_[levelCount_].reshape((below.width() + 1) / 2, (below.height() + 1) / 2);
    raster::halve(levels_[levelCount_ - 1], levels_[levelCount_]);
  }
}

PixelRect DepthMap::narrowed(PixelRect rect, float nearness) const {
  for (int level = levelCount_ + 1; !rect.empty();) {
    const unsigned excess = std::max(static_cast<unsigned>(rect.width()) / kQueryColumns,
                                     static_cast<unsigned>(rect.height()) / kQueryRows);
    level = std::min(level - 2, static_cast<int>(std::bit_width(excess)));
    if (level < 2) break;
    rect = rect.intersection(finer(raster::openBounds(levels_[level], coarser(rect, level), nearness), level));
  }
  return rect;
}

bool DepthMap::isOpen(const PixelRect& rect, float nearness) const {
  if (rect.empty()) return false;
  if (pixels().row((rect.y0 + rect.y1) / 2)[(rect.x0 + rect.x1) / 2] <= nearness) return true;
  return raster::anyOpen(pixels(), PixelRegion(narrowed(rect, nearness)), NearnessRamp::constant(nearness));
}

bool DepthMap::isOpen(const PixelRegion& region, const NearnessRamp& ramp) const {
  return raster::anyOpen(pixels(), region, ramp);
}

SlopeRect DepthMap::openSlopes(float z, double distance) const {
  const PixelRect candidates = narrowed(plane_.window(), nearnessAt(z));
  if (candidates.empty()) return {};
  const PixelRect open = raster::openBounds(pixels(), candidates, nearnessAt(z));
  if (open.empty()) return {};
  const SlopeRect slopes = plane_.slopesOf(open);
  const DVec2 reach = drift(slopes, distance);
  return {slopes.min - reach, slopes.max + reach};
}

}  // namespace sightline
