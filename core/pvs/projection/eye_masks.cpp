#include "core/pvs/projection/eye_masks.h"

#include "core/pvs/projection/raster.h"

namespace sightline {
namespace {

constexpr glm::ivec2 kTiles(6, 5);
/// In widths of the cell. The outermost tiles stretch to the border of the equivalent cell.
constexpr double kTileWidth = 0.25;
/// In pixels. Work and memory grow with its square, and after a leap across open space it can be thousands.
constexpr double kLongestShift = 128;

/// Repeats each pixel 2^levels times each way. `fine` keeps its shape, and starts `skip` of its own pixels into
/// `coarse`. What lies outside `coarse` becomes 0.
void magnify(const BitGrid& coarse, int levels, int skipX, int skipY, BitGrid& fine) {
  const int first = std::clamp(-skipX, 0, fine.width());
  const int end = std::clamp((coarse.width() << levels) - skipX, first, fine.width());
  for (int y = 0; y < fine.height(); ++y) {
    const int from = (y + skipY) >> levels;
    std::uint32_t* const out = fine.row(y);
    if (from < 0 || from >= coarse.height()) {
      std::fill_n(out, fine.width(), 0);
    } else if (y > 0 && from == (y + skipY - 1) >> levels) {
      std::copy_n(fine.row(y - 1), fine.width(), out);
    } else {
      const std::uint32_t* const in = coarse.row(from);
      std::fill(out, out + first, 0);
      if (levels == 0) std::copy_n(in + (first + skipX), end - first, out + first);
      for (int x = first; levels > 0 && x < end; ++x) out[x] = in[(x + skipX) >> levels];
      std::fill(out + end, out + fine.width(), 0);
    }
  }
}

/// For each shift along one axis, from -radius to radius pixels, the bits of the tiles whose rays can come from there.
std::vector<std::uint32_t> masksAlong(int axis, double halfWidth, double tile, double pixelsPerMetre) {
  const int radius = static_cast<int>(std::ceil(halfWidth * pixelsPerMetre));
  const auto shiftAtBorder = [&](int border) {
    if (border == 0) return -halfWidth * pixelsPerMetre;
    if (border == kTiles[axis]) return halfWidth * pixelsPerMetre;
    const int fromMiddle = border - kTiles[axis] / 2;
    return std::clamp(fromMiddle * tile, -halfWidth, halfWidth) * pixelsPerMetre;
  };
  std::vector<std::uint32_t> masks(2 * radius + 1);
  for (int bit = 0; bit < kTiles.x * kTiles.y; ++bit) {
    const int index = axis == 0 ? bit % kTiles.x : bit / kTiles.x;
    const auto first = static_cast<int>(std::floor(shiftAtBorder(index)));
    const auto last = static_cast<int>(std::ceil(shiftAtBorder(index + 1)));
    for (int shift = first; shift <= last; ++shift) masks[shift + radius] |= 1U << static_cast<unsigned>(bit);
  }
  return masks;
}

}  // namespace

// A ray from a on the equivalent cell, with slope m, crosses the plane of nearness t at the slope m + a t.
void EyeMasks::carry(const DepthMap& earlier, float z, DepthMap& later) {
  const ProjectionPlane& from = earlier.plane();
  const ProjectionPlane& to = later.plane();
  const DVec2 halfSize = to.equivalentHalfSize(glm::min(to.steepestRays(to.slopesOf(to.window())), 1.0));
  const double pixelsPerMetre = (1 / from.distance() - 1 / to.distance()) / to.pixelSlope();
  if (std::max(halfSize.x, halfSize.y) * pixelsPerMetre > kLongestShift) {
    forget();
    return;
  }

  if (!known_) {
    bits_.reshape(earlier.pixels().width(), earlier.pixels().height());
    std::fill(bits_.row(0), bits_.row(bits_.height()), ~0U);
    known_ = true;
  }
  raster::clearBlocked(bits_, earlier.pixels(), nearnessAt(z));

  const double tile = kTileWidth * 2 * largestComponent(to.halfSize());
  const std::vector<std::uint32_t> across = masksAlong(0, halfSize.x, tile, pixelsPerMetre);
  const std::vector<std::uint32_t> down = masksAlong(1, halfSize.y, tile, pixelsPerMetre);
  const glm::ivec2 radius(across.size() / 2, down.size() / 2);

  const int levels = std::ilogb(from.pixelSlope() / to.pixelSlope());
  const glm::ivec2 skip = to.origin() - radius - from.origin() * (1 << levels);
  padded_.reshape(to.window().width() + 2 * radius.x, to.window().height() + 2 * radius.y);
  magnify(bits_, levels, skip.x, skip.y, padded_);

  bits_.reshape(to.window().width(), to.window().height());
  std::vector<std::uint32_t> line(padded_.width() + kBandWidth);
  for (int y = 0; y < bits_.height(); ++y) {
    raster::unionOfShifts(padded_.row(y), padded_.stride(), down, line.data(), padded_.width());
    raster::unionOfShifts(line.data(), 1, across, bits_.row(y), bits_.width());
  }
  raster::blockCleared(later.pixels(), bits_);
  later.closeBefore(z);
}

}  // namespace sightline
