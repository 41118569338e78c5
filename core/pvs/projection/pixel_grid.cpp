#include "core/pvs/projection/pixel_grid.h"

#include <cstring>

namespace sightline {
namespace {

void setBits(std::span<BandBits> rows, BandBits bits) {
  constexpr std::size_t kAtOnce = 8;  // a fixed count lets the compiler use one vector
  if (rows.size() < kAtOnce) {
    for (BandBits& row : rows) row |= bits;
    return;
  }
  for (std::size_t first = 0; first < rows.size(); first += kAtOnce) {
    BandBits* const some = &rows[std::min(first, rows.size() - kAtOnce)];
    for (std::size_t i = 0; i < kAtOnce; ++i) some[i] |= bits;
  }
}

}  // namespace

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

void PixelGrid::fillWithZeros() {
  if (lineCount_ > 0) std::memset(lines_.data(), 0, lineCount_ * sizeof(Line));
}

void PixelMask::reset(int width, int height) {
  for (std::size_t band = 0; band < spans_.size(); ++band)
    std::fill_n(bits_.data() + band * height_ + spans_[band].begin, spans_[band].size(), 0);
  height_ = height;
  spans_.assign((width + kBandWidth - 1) / kBandWidth, {height, 0});
  bits_.resize(std::max(bits_.size(), spans_.size() * height));
}

void PixelMask::add(const PixelRect& rect) {
  if (rect.empty()) return;
  for (int band = rect.x0 / kBandWidth; band * kBandWidth < rect.x1; ++band) {
    const auto before = [&](int x) { return (1U << std::clamp(x - band * kBandWidth, 0, kBandWidth)) - 1; };
    setBits(std::span(bits_).subspan(band * height_ + rect.y0, rect.height()),
            static_cast<BandBits>(before(rect.x1) - before(rect.x0)));
    spans_[band] = {std::min(spans_[band].begin, rect.y0), std::max(spans_[band].end, rect.y1)};
  }
}

}  // namespace sightline
