#pragma once

#include <algorithm>

#include "core/scene/scene.h"
#include "core/zone/screen_painter.h"

namespace sightline::zone {

/// What the objects that were added so far hide from one eye: a horizon for each sector of the view.
class Occlusion {
 public:
  Occlusion(const Scene& scene, const Screens& screens) : scene_(scene), painter_(screens) {}

  void reset(std::span<const Sector> sectors);
  /// Returns whether the object covers anything new.
  bool add(ObjectId object);

  bool hides(const Box& box) const {
    return std::ranges::all_of(horizons_,
                               [&](const Horizon& horizon) { return horizon.hides(horizon.sector().spanOf(box)); });
  }
  /// Tests each triangle of an object that stands still, which is tighter than its box. False for a large mesh.
  bool hidesTriangles(ObjectId object) const;
  bool testsTriangles(ObjectId object) const;

  std::span<const Horizon> horizons() const { return horizons_; }

 private:
  const Scene& scene_;
  ScreenPainter painter_;
  std::vector<Horizon> horizons_;
};

}  // namespace sightline::zone
