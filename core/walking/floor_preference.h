#pragma once

#include "core/scene/world.h"
#include "core/walking/footing.h"
#include "core/walking/storeys.h"

namespace sightline {

/// How likely a visitor is to be on a floor, whatever the view from it.
class FloorPreference {
 public:
  FloorPreference(const World& world, const Footing& footing);

  /// Whether the scene is the model of a building, whose rooms are what a visitor comes for.
  bool isBuilding() const { return isBuilding_; }
  /// From 0 to about 1.
  float of(const Spot& spot, std::size_t floorsBelow) const;

 private:
  float byPlace(const Spot& spot, std::size_t floorsBelow) const;
  float byStorey(const Storey& storey) const;
  float byDetail(float height) const;
  std::size_t detailAbove(float height) const;

  const Scene& scene_;
  const Footing& footing_;
  std::vector<Storey> storeys_;
  bool isBuilding_;
  std::vector<float> detail_;  ///< the heights of a sample of the triangles, in rising order
  std::size_t mostDetail_ = 1;
};

}  // namespace sightline
