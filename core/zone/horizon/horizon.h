#pragma once

#include "core/zone/horizon/columns.h"
#include "core/zone/horizon/cover_map.h"

namespace sightline::zone {

/// How well an occluder's outline is known.
struct Precision {
  double seam = 0;   ///< metres: a narrower gap to a neighbour is rounding, and is closed
  double angle = 0;  ///< radians by which a rim may be off
};

/// What the sweep has found covered in one sector. It allows for rounding, and asks the columns before the covers.
class Horizon {
 public:
  explicit Horizon(const Sector& sector) : sector_(sector) { reset(sector); }

  /// Forgets all covers.
  void reset(const Sector& sector);
  const Sector& sector() const { return sector_; }

  bool isFull() const { return map_.isFull(); }
  /// Returns false if the cover adds nothing, as it is hidden itself.
  bool add(Cover cover, const Precision& precision);
  /// Whether each ray of a window, or near enough to be in doubt, meets a cover first. True for an empty window.
  bool hides(const Window& window) const;
  /// The same by the columns alone, which is quick, and may be false where `hides` is true.
  bool plainlyHides(const Window& window) const;
  /// Whether a point lies in the sector, with no cover before it.
  bool shows(const DVec3& point) const;

  std::span<const Cover> covers() const { return map_.covers(); }

 private:
  Window withDoubt(const Window& window) const { return window.grown(doubt_).within(sector_.whole); }
  bool mapHides(Span span, double left, double right, std::size_t mostSteps) const;

  Sector sector_;
  Columns columns_;
  CoverMap map_;
  float doubt_ = 0;  ///< the largest `Precision::angle` of any cover
};

}  // namespace sightline::zone
