#pragma once

#include "core/pvs/projection/pixel_grid.h"

namespace sightline {

/// A word of bits for each pixel of a window, in rows that are padded so that whole bands can be read and written.
class BitGrid {
 public:
  /// Keeps the memory, and whatever values are in it.
  void reshape(int width, int height) {
    width_ = width;
    height_ = height;
    // An odd number of bands keeps a walk down a column from falling into a few cache sets.
    stride_ = ((width + 2 * kBandWidth - 1) / (2 * kBandWidth) * 2 + 1) * kBandWidth;
    words_.resize(std::max<std::size_t>(words_.size(), stride() * (height + 1)));
  }

  int width() const { return width_; }
  int height() const { return height_; }
  std::ptrdiff_t stride() const { return stride_; }
  std::uint32_t* row(int y) { return words_.data() + y * stride(); }
  const std::uint32_t* row(int y) const { return words_.data() + y * stride(); }

 private:
  std::vector<std::uint32_t> words_;
  int width_ = 0, height_ = 0, stride_ = 0;
};

}  // namespace sightline
