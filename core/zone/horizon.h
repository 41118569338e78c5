#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/scene/ids.h"
#include "core/zone/sector.h"

namespace sightline::zone {

/// A span in which every ray meets an opaque surface of one object.
struct Cover {
  Span span;
  ObjectId object{};
};

/// How well an occluder's outline is known.
struct Precision {
  double seam = 0;   ///< metres: a narrower gap to a neighbour is rounding, and is closed
  double angle = 0;  ///< radians by which a rim may be off
};

/// What the sweep has found covered in one sector. It is cut into columns at the exact bearings where covers end, so it
/// has no resolution: touching walls leave no crack, and the thinnest slit is a column of its own.
class Horizon {
 public:
  /// Forgets all covers.
  void reset(const Sector& sector);
  const Sector& sector() const { return sector_; }

  /// Returns false if the cover adds nothing, as it is hidden itself.
  bool add(const Cover& cover, const Precision& precision);
  /// Whether each ray of a span between level lines, or near enough to be in doubt, meets a cover first. True for an
  /// empty span.
  bool hides(const Span& span) const;

  std::span<const Cover> covers() const { return covers_; }
  /// Calls `visit(cover)` for each cover in each column, cut to the column's bearings.
  template <class Visit>
  void forEachCover(const Visit& visit) const {
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      for (std::uint32_t at = columns_[column].top; at != kNoLayer; at = layers_[at].below) {
        Cover cover = covers_[layers_[at].cover];
        cover.span.left = borders_[column];
        cover.span.right = borders_[column + 1];
        visit(cover);
      }
    }
  }

 private:
  static constexpr std::uint32_t kNoLayer = ~0U;

  /// A column's covers are a list, the newest first. The halves of a column that was split share theirs.
  struct Layer {
    std::uint32_t cover;
    std::uint32_t below;
    std::uint32_t depth;
  };

  struct Column {
    std::uint32_t top = kNoLayer;  ///< the newest layer
    // These settle most tests without a look at the layers.
    double peak = -kBoundless;  ///< no cover reaches higher
    double shut = -kBoundless;  ///< all rays up to this elevation are covered,
    double shutNearness = 0;    ///< at this nearness or more
  };

  void push(std::size_t column, std::uint32_t cover, const Span& span);
  std::size_t columnAt(double bearing) const;
  bool layersHide(std::uint32_t top, const Span& span, double left, double right) const;
  void split(std::size_t column, double bearing);

  Sector sector_;
  std::vector<double> borders_;  ///< ascending; one more than there are columns
  std::vector<Column> columns_;
  std::vector<Layer> layers_;
  std::vector<Cover> covers_;
  double doubt_ = 0;  ///< the largest `Precision::angle` of any cover
};

}  // namespace sightline::zone
