#include "core/pvs/projection/pixel_grid.h"

namespace sightline {

void PixelGrid::reshape(int width, int height, std::span<const RowSpan> spans) {
  width_ = width;
  height_ = height;
  bands_.clear();
  lineCount_ = 0;
  for (const RowSpan& rows : spans) {
    bands_.push_back({rows, static_cast<std::ptrdiff_t>(lineCount_) - rows.begin});
    if (!rows.empty()) lineCount_ += rows.size() + 1;
  }
  reserveLines(0);
}

void PixelGrid::reshapeLike(const PixelGrid& other, float fresh) {
  width_ = other.width_;
  height_ = other.height_;
  bands_ = other.bands_;
  lineCount_ = other.lineCount_;
  reserveLines(fresh);
}

void PixelGrid::reserveLines(float fresh) {
  Line line;
  line.values.fill(fresh);
  if (lines_.size() < lineCount_) lines_.resize(lineCount_, line);
}

void PixelGrid::fill(float value) {
  Line line;
  line.values.fill(value);
  std::fill_n(lines_.begin(), lineCount_, line);
}

void PixelMask::reset(int width, int height) {
  height_ = height;
  spans_.assign((width + kBandWidth - 1) / kBandWidth, {height, 0});
  bits_.assign(spans_.size() * height, 0);
}

void PixelMask::add(const PixelRect& rect) {
  if (rect.empty()) return;
  for (int band = rect.x0 / kBandWidth; band * kBandWidth < rect.x1; ++band) {
    const auto before = [&](int x) { return (1U << std::clamp(x - band * kBandWidth, 0, kBandWidth)) - 1; };
    const auto columns = static_cast<BandBits>(before(rect.x1) - before(rect.x0));
    for (BandBits& row : std::span(bits_).subspan(band * height_ + rect.y0, rect.height())) row |= columns;
    spans_[band] = {std::min(spans_[band].begin, rect.y0), std::max(spans_[band].end, rect.y1)};
  }
}

}  // namespace sightline
