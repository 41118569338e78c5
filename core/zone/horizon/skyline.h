#pragma once

#include <array>
#include <span>

#include "core/zone/horizon/sector.h"

namespace sightline::zone {

/// How high and how low anything beyond a given depth can appear in a sector. It goes by bands of depth, so that a far
/// hill counts with the small elevation that it has from here.
class Skyline {
 public:
  Skyline(const Sector& sector, std::span<const Box> districts);

  /// Narrows a window to the elevations of all that is no nearer than it.
  Window narrowed(const Window& window) const;

 private:
  /// Band 0 ends 2 m ahead, and each later one twice as far away as it starts. The last has no end.
  static constexpr int kBands = 24;

  struct Band {
    double bottom = kBoundless, top = -kBoundless;            ///< metres above the eye
    double lowBeyond = kBoundless, highBeyond = -kBoundless;  ///< the elevations of all later bands

    /// The elevations from a depth within this band onwards.
    std::array<double, 2> elevations(double nearness, double farNearness) const;
  };

  static int bandAt(double depth);
  static double nearnessAtEndOf(int band);

  std::array<Band, kBands> bands_;
};

}  // namespace sightline::zone
