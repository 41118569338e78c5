#pragma once

#include "core/incremental/occluder_selector.h"

namespace sightline::incremental {

/// The triangles of one object, each watched on its own, however little that pays: all of them, or the nearest several
/// thousand. It is for the selected object, and does not change what is drawn.
class Focus {
 public:
  Focus(const Scene& scene, ObjectId object, const OccluderSelector& selector, const Walk& walk);

  ObjectId object() const { return object_; }
  std::span<const Occlusion> groups() const { return groups_; }
  /// Whether the eye has moved on so far that other occluders would do better.
  bool isStale(const Walk& walk) const;
  void update(const Walk& walk, Crossings& crossings);

  struct Census {
    int triangles = 0;
    int hidden = 0;
    int onBelt = 0;
    bool isWhole = true;  ///< no triangle was left out
  };
  Census census() const;

 private:
  ObjectId object_;
  double chosenAt_;
  std::vector<Occlusion> groups_;
  bool isWhole_ = true;
};

}  // namespace sightline::incremental
