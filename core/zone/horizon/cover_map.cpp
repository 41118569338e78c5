#include "core/zone/horizon/cover_map.h"

#include <bit>

namespace sightline::zone {
namespace {

/// A range of bearings.
struct Range {
  double left, right;

  /// Narrows it to where one line is no lower than another, which must hold somewhere in it.
  void keepWhereAbove(const Line& upper, const Line& lower) {
    const double atLeft = upper.at(left) - lower.at(left);
    const double atRight = upper.at(right) - lower.at(right);
    if ((atLeft < 0) == (atRight < 0)) return;
    const double crossing = std::min(left + (right - left) * (atLeft / (atLeft - atRight)), right);
    (atLeft < 0 ? left : right) = crossing;
  }
};

/// The parts of a span that no cover has been found for yet.
class Remainder {
 public:
  struct Piece {
    Range range;
    const Line* low;
    const Line* high;
  };

  explicit Remainder(const Span& span) : nearness_(span.nearness) {
    pieces_[count_++] = {{span.left, span.right}, &span.low, &span.high};
  }

  bool empty() const { return count_ == 0; }
  bool hasRoom() const { return count_ + 4 <= pieces_.size(); }
  Piece pop() { return pieces_[--count_]; }

  /// Puts back what a cover leaves of a piece. It must stop some ray of the piece.
  void pushUncovered(const Piece& piece, const Span& cover) {
    Range shared{std::max(piece.range.left, cover.left), std::min(piece.range.right, cover.right)};
    shared.keepWhereAbove(cover.nearness, nearness_);
    shared.keepWhereAbove(cover.high, *piece.low);
    shared.keepWhereAbove(*piece.high, cover.low);
    pushBetween(shared, *piece.low, cover.low);
    if (piece.range.left < shared.left) pieces_[count_++] = {{piece.range.left, shared.left}, piece.low, piece.high};
    if (shared.right < piece.range.right)
      pieces_[count_++] = {{shared.right, piece.range.right}, piece.low, piece.high};
    pushBetween(shared, cover.high, *piece.high);  // last, and so next: the sky is where a span is open most often
  }

 private:
  void pushBetween(Range range, const Line& low, const Line& high) {
    if (high.at(range.left) <= low.at(range.left) && high.at(range.right) <= low.at(range.right)) return;
    range.keepWhereAbove(high, low);
    pieces_[count_++] = {range, &low, &high};
  }

  const Line& nearness_;
  std::array<Piece, 256> pieces_;
  std::size_t count_ = 0;
};

/// The upper half of a float, with the negative ones turned round.
std::int16_t keyOf(double value) {
  const auto bits = std::bit_cast<std::int32_t>(static_cast<float>(value));
  return static_cast<std::int16_t>((bits >> 16) ^ ((bits >> 31) & INT16_MAX));
}

bool stops(const Span& cover, double bearing, double elevation, double nearness) {
  return cover.left <= bearing && bearing <= cover.right && cover.low.at(bearing) <= elevation &&
         elevation <= cover.high.at(bearing) && nearness <= cover.nearness.at(bearing);
}

}  // namespace

void CoverMap::reset(double halfWidth) {
  halfWidth_ = halfWidth;
  keysPerBearing_ = (1U << kKeyBits) / (2 * halfWidth);
  covers_.clear();
  refile(kFewBucketBits);
}

void CoverMap::add(const Cover& cover) {
  constexpr std::size_t kManyCovers = 384;
  covers_.push_back(cover);
  if (covers_.size() == kManyCovers)
    refile(kMostBucketBits);
  else
    file(covers_.size() - 1);
}

void CoverMap::refile(int bucketBits) {
  bitsWithinBucket_ = kKeyBits - bucketBits;
  for (Bucket& bucket : std::span(buckets_).first(1U << bucketBits)) {
    bucket.blocks.clear();
    bucket.count = 0;
  }
  for (std::size_t cover = 0; cover < covers_.size(); ++cover) file(cover);
}

void CoverMap::file(std::size_t cover) {
  const Span& span = covers_[cover].span;
  const std::int16_t left = keyOfBearing(span.left);
  const std::int16_t right = keyOfBearing(span.right);
  const double bucketWidth = (1U << bitsWithinBucket_) / keysPerBearing_;
  Span part = span;
  for (int at = left >> bitsWithinBucket_; at <= right >> bitsWithinBucket_; ++at) {
    part.left = std::max(span.left, at * bucketWidth - halfWidth_);
    part.right = std::min(span.right, (at + 1) * bucketWidth - halfWidth_);
    Bucket& bucket = buckets_[at];
    const int lane = bucket.count++ % kBlockSize;
    Block& block = lane == 0 ? bucket.blocks.emplace_back() : bucket.blocks.back();
    block.left[lane] = left;
    block.right[lane] = right;
    block.low[lane] = keyOf(part.least(span.low));
    block.high[lane] = keyOf(part.greatest(span.high));
    block.nearness[lane] = keyOf(part.greatest(span.nearness));
    block.covers[lane] = static_cast<std::uint16_t>(cover);
  }
}

bool CoverMap::hides(const Span& span, std::size_t mostSteps) const {
  Remainder open(span);
  for (std::size_t step = 0; !open.empty(); ++step) {
    if (step == mostSteps || !open.hasRoom()) return false;
    const Remainder::Piece piece = open.pop();
    const double middle = (piece.range.left + piece.range.right) / 2;
    const Cover* cover =
        coverAt(middle, (piece.low->at(middle) + piece.high->at(middle)) / 2, span.nearness.at(middle));
    if (cover == nullptr) return false;
    open.pushUncovered(piece, cover->span);
  }
  return true;
}

const Cover* CoverMap::coverAt(double bearing, double elevation, double nearness) const {
  const std::int16_t x = keyOfBearing(bearing);
  const std::int16_t y = keyOf(elevation);
  const std::int16_t near = keyOf(nearness);
  for (const Block& block : buckets_[x >> bitsWithinBucket_].blocks) {
    const ShortLanes missed =
        (block.left > x) | (x > block.right) | (block.low > y) | (y > block.high) | (near > block.nearness);
    for (unsigned met = evenBitsOf(~missed); met != 0; met &= met - 1) {
      const Cover& cover = covers_[block.covers[std::countr_zero(met) / 2]];
      if (stops(cover.span, bearing, elevation, nearness)) return &cover;
    }
  }
  return nullptr;
}

std::int16_t CoverMap::keyOfBearing(double bearing) const {
  const int key = static_cast<int>((bearing + halfWidth_) * keysPerBearing_);
  return static_cast<std::int16_t>(std::clamp(key, 0, (1 << kKeyBits) - 1));
}

}  // namespace sightline::zone
