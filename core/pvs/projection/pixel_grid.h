#pragma once

#include <vector>

#include "core/pvs/projection/pixels.h"

namespace sightline {

/// Pixels are stored in bands of this many columns, which fill the widest vectors.
inline constexpr int kBandWidth = 16;

/// Rows `begin` to `end`, without the upper end.
struct RowSpan {
  int begin = 0, end = 0;

  bool empty() const { return end <= begin; }
  int size() const { return std::max(end - begin, 0); }
};

/// A window of pixels, of which each band stores only one span of rows. In a city that is a small part of it.
class PixelGrid {
 public:
  /// Takes a span for each band. It keeps the memory, and whatever values are in it.
  void reshape(int width, int height, std::span<const RowSpan> spans);
  /// Likewise, with the places of another grid. New memory holds `fresh`.
  void reshapeLike(const PixelGrid& other, float fresh);
  void fillWithZeros();

  int width() const { return width_; }
  int height() const { return height_; }

  /// The stored rows of the band that holds a column.
  const RowSpan& rowsAt(int x) const { return bandAt(x).rows; }
  RowSpan rowsAt(int x, const PixelRect& within) const {
    return {std::max(rowsAt(x).begin, within.y0), std::min(rowsAt(x).end, within.y1)};
  }
  /// Forgets the band's other rows.
  void narrowTo(int x, const RowSpan& rows) { bands_[x / kBandWidth].rows = rows; }
  bool stores(int x, int y) const { return y >= rowsAt(x).begin && y < rowsAt(x).end; }

  /// A stored pixel, or the spare one that follows a span. The pixel in the next row is `kBandWidth` further on.
  float* at(int x, int y) { return reinterpret_cast<float*>(lines_.data()) + placeOf(x, y); }
  const float* at(int x, int y) const { return reinterpret_cast<const float*>(lines_.data()) + placeOf(x, y); }

 private:
  struct Band {
    RowSpan rows;
    std::ptrdiff_t lineOfRow0 = 0;
  };
  struct alignas(kBandWidth * sizeof(float)) Line {
    std::array<float, kBandWidth> values;
  };

  const Band& bandAt(int x) const { return bands_[static_cast<unsigned>(x) / kBandWidth]; }
  std::ptrdiff_t placeOf(int x, int y) const {
    return (bandAt(x).lineOfRow0 + y) * kBandWidth + (x & (kBandWidth - 1));
  }
  void reserveLines(float fresh);

  int width_ = 0, height_ = 0;
  std::vector<Band> bands_;
  std::size_t lineCount_ = 0;
  std::vector<Line> lines_;
};

/// A bit for each pixel of one row of a band, the lowest for its first column.
using BandBits = std::uint16_t;

/// A set of the pixels of a window.
class PixelMask {
 public:
  /// Starts empty.
  void reset(int width, int height);
  /// The rectangle lies in the window.
  void add(const PixelRect& rect);

  /// For each band, the rows that hold all of its pixels.
  std::span<const RowSpan> spans() const { return spans_; }
  /// Each row of the band that holds a column.
  const BandBits* bitsAt(int x) const { return &bits_[static_cast<std::size_t>(x / kBandWidth) * height_]; }

 private:
  int height_ = 0;
  std::vector<RowSpan> spans_;
  std::vector<BandBits> bits_;  ///< all 0 outside the spans
};

}  // namespace sightline
