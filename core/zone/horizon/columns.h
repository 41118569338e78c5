#pragma once

#include <array>
#include <limits>
#include <vector>

#include "core/zone/horizon/sector.h"

namespace sightline::zone {

/// A summary of one sector's covers that settles most tests in a few instructions. The sector is cut into columns at
/// the bearings where covers end. Each column knows how high any cover reaches in it, and two bands of elevation that
/// are covered across all of it. The bands lie round the eye's level, where most of a scene on the ground appears.
class Columns {
 public:
  void reset(const Sector& sector);
  /// The cover may be narrowed by the bearing `snap`, to spare a column.
  void add(const Span& cover, float snap);

  /// Whether a window within the sector is hidden. It is not if it meets a column whose peak is under `top`. For each
  /// other stretch that the bands leave open, `hidesBetween(left, right)` decides.
  template <class HidesBetween>
  bool hide(const Window& window, float top, const HidesBetween& hidesBetween) const {
    const Band subject = bandOf(window);
    const float right = window.right();
    for (const Column* column = columnNear(window.left());; ++column) {
      if (!column->hides(subject) && column->end() > window.left()) {
        const float left = column[-1].end();
        for (;; ++column) {
          if (column->peak() < top) return false;
          if (right <= column->end() || column[1].hides(subject)) break;
        }
        if (!hidesBetween(left, column->end())) return false;
      }
      if (right <= column->end()) return true;
    }
  }

  /// No cover reaches higher at this bearing.
  float peakAt(float bearing) const { return columnAt(bearing)->peak(); }

 private:
  static constexpr int kSlots = 256;

  /// -low, high and the nearness, so that more is better in each lane. The last lane is spare.
  using Band = Lanes;

  struct Column {
    Band tallest;  ///< of all covers that overlap each other; the spare lane holds -peak
    Band nearest;  ///< of the nearest cover; the spare lane holds the bearing at which the column ends

    float peak() const { return -tallest[3]; }
    float end() const { return nearest[3]; }
    bool hides(Band subject) const { return holdsInAll(subject <= tallest) || holdsInAll(subject <= nearest); }
    bool isWidenedBy(Band band) const;
    void raisePeak(Band band) { tallest[3] = std::min(tallest[3], band[3]); }
    void add(Band band, Band level);
  };

  static Band bandOf(const Window& window) {
    return pick<1, 3, 4, 5>(window.sides, Lanes{window.nearness, -std::numeric_limits<float>::infinity()});
  }

  /// The column at a bearing within the sector, or one a little before it.
  const Column* columnNear(float bearing) const { return &columns_[index_[slotAt(bearing)]]; }
  const Column* columnAt(float bearing) const {
    const Column* column = columnNear(bearing);
    while (column->end() < bearing) ++column;
    return column;
  }
  int slotAt(float bearing) const { return static_cast<int>((bearing + halfWidth_) * slotsPerBearing_); }
  void split(std::size_t column, float bearing);

  std::vector<Column> columns_;  ///< from left to right, after one that only marks where the sector starts
  /// For evenly spaced slots of bearing, the first column that ends in the slot or beyond it.
  alignas(ShortLanes) std::array<std::int16_t, kSlots> index_{};
  float halfWidth_ = 0, slotsPerBearing_ = 0;
  Band level_{};  ///< of no height, at the sector's elevation that is closest to 0
};

}  // namespace sightline::zone
