#pragma once

#include "core/pvs/members.h"

namespace sightline {

/// Counts the triangles that a set draws, with moving objects where they stand at time 0.
class SetWeigher {
 public:
  explicit SetWeigher(const Scene& scene) : weights_(memberCount(scene)) {
    for (std::size_t i = 0; i < scene.objects.size(); ++i)
      weights_[memberOf(scene, idAt<ObjectId>(i), 0)] += static_cast<double>(scene.trianglesOf(idAt<ObjectId>(i)));
  }

  double trianglesIn(const VisibleSet& set) const {
    double triangles = 0;
    for (const std::uint32_t member : set) triangles += weights_[member];
    return triangles;
  }

 private:
  std::vector<double> weights_;
};

}  // namespace sightline
