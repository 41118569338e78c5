#include "core/zone/horizon/columns.h"

namespace sightline::zone {
namespace {

/// Bands are level, so a sloping cover needs several columns to count for much.
constexpr int kFirstColumns = 16;
/// Beyond this, finding and splitting columns costs more than they save.
constexpr std::size_t kMostColumns = 512;

/// Of a comparison of bands, the bits for their low and high ends.
unsigned endsOf(LaneMask mask) { return bitsOf(mask) & 3U; }

/// A cover's lines in the lanes of a band, with -high in the spare one.
class CoverLines {
 public:
  explicit CoverLines(const Span& cover) : ahead_(lanesOf(cover, &Line::ahead)), slope_(lanesOf(cover, &Line::slope)) {
    // The two terms of a steep line cancel, and leave their rounding errors.
    ahead_ -= magnitudeOf(slope_) * static_cast<float>(0x1p-21 * std::max(-cover.left, cover.right));
  }

  Lanes bandBetween(float left, float right) const { return ahead_ + lesser(slope_ * left, slope_ * right); }

 private:
  static Lanes lanesOf(const Span& cover, double Line::* term) {
    return roundedLanes(DoubleLanes{-(cover.low.*term), cover.high.*term},
                        DoubleLanes{cover.nearness.*term, -(cover.high.*term)});
  }

  Lanes ahead_, slope_;
};

}  // namespace

/// Whether the band overlaps the tallest, and reaches beyond it.
inline bool Columns::Column::isWidenedBy(Band band) const {
  return endsOf(band > tallest) != 0 && endsOf(band + pick<1, 0, 2, 3>(tallest) < 0) == 0;
}

inline void Columns::Column::add(Band band, Band level) {
  const auto holds = [&](Band other) { return endsOf(band < other) == 0; };
  const Band least = lesser(band, tallest);
  Band joined = tallest;
  if (isWidenedBy(band)) joined = holds(tallest) ? band : pick<0, 1, 6, 7>(greater(band, tallest), least);
  tallest = pick<0, 1, 2, 7>(joined, least);
  if (band[2] > nearest[2] && holds(level)) nearest = pick<0, 1, 2, 7>(band, nearest);
}

void Columns::reset(const Sector& sector) {
  const float level = std::clamp(0.0F, sector.whole.low(), sector.whole.high());
  level_ = Band{-level, level, 0, 0};
  halfWidth_ = sector.whole.right();
  slotsPerBearing_ = (kSlots - 0.5F) / (2 * halfWidth_);
  columns_.clear();
  std::int16_t* unset = index_.data();
  for (int i = 0; i <= kFirstColumns; ++i) {
    const float end = halfWidth_ * (static_cast<float>(2 * i) / kFirstColumns - 1);
    columns_.push_back({Band{-level, level, 0, kBoundless}, Band{-level, level, 0, end}});
    if (i > 0) unset = std::ranges::fill(unset, &index_[slotAt(end)] + 1, i);
  }
}

void Columns::add(const Span& cover, float snap) {
  const CoverLines lines(cover);
  const float left = std::max(static_cast<float>(cover.left), -halfWidth_);
  const float right = std::min(static_cast<float>(cover.right), halfWidth_);
  for (std::size_t at = columnAt(left) - columns_.data(); columns_[at - 1].end() < right; ++at) {
    const float start = columns_[at - 1].end();
    const float end = columns_[at].end();
    const float from = std::max(left, start);
    const float to = std::min(right, end);
    const Band band = lines.bandBetween(from, to);
    if (from > start || to < end) {
      if (to - from <= snap) continue;
      if (columns_.size() >= kMostColumns || !columns_[at].isWidenedBy(band)) {
        columns_[at].raisePeak(band);
        continue;
      }
      if (from > start) split(at++, from);
      if (to < end) split(at, to);
      // A sliver that is left over may have been skipped by a cover, so it must not pass for open.
      if (from > start && from - start <= snap) columns_[at - 1].raisePeak(band);
      if (to < end && end - to <= snap) columns_[at + 1].raisePeak(band);
    }
    columns_[at].add(band, level_);
  }
}

void Columns::split(std::size_t column, float bearing) {
  Column leftPart = columns_[column];
  leftPart.nearest[3] = bearing;
  columns_.insert(columns_.begin() + static_cast<std::ptrdiff_t>(column), leftPart);
  const auto slot = static_cast<std::int16_t>(slotAt(bearing));
  for (std::int16_t i = 0; i < kSlots; ++i) index_[i] = static_cast<std::int16_t>(index_[i] + (i > slot ? 1 : 0));
}

}  // namespace sightline::zone
