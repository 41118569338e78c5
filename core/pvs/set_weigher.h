#pragma once

#include "core/pvs/members.h"

namespace sightline {

/// Counts the triangles that a set draws, with moving objects where they stand at time 0.
class SetWeigher {
 public:
  /// Each object counts for `extra` triangles more than it has.
  explicit SetWeigher(const Scene& scene, double extra = 0) : weights_(memberCount(scene)) {
    for (std::size_t i = 0; i < scene.objects.size(); ++i)
      weights_[memberOf(scene, idAt<ObjectId>(i), 0)] +=
          static_cast<double>(scene.trianglesOf(idAt<ObjectId>(i))) + extra;
  }

  double trianglesOf(std::uint32_t member) const { return weights_[member]; }
  double trianglesIn(const VisibleSet& set) const {
    double triangles = 0;
    for (const std::uint32_t member : set) triangles += weights_[member];
    return triangles;
  }

 private:
  std::vector<double> weights_;
};

}  // namespace sightline
