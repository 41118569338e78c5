#pragma once

#include "core/incremental/occluder_selector.h"

namespace sightline::incremental {

/// The occluders of one node of a box tree. They hide its box, or all the groups of its object's triangles. Where they
/// fail, the part that stayed open is kept, to be watched until its belt is gone.
class NodeCover {
 public:
  /// Starts afresh, and returns whether the box is hidden.
  bool chooseForBox(const OccluderSelector& selector, const Walk& walk, const Box& box, const Effort& effort);
  /// Starts afresh, and returns whether all the triangles are hidden.
  bool chooseForTriangles(const OccluderSelector& selector, const Walk& walk, const Scene& scene, ObjectId object);
  /// Gets ready to watch the open part, after a choice that failed.
  void watch(const Walk& walk);

  void update(const Walk& walk, Crossings& crossings);
  double due() const;
  bool isHidden() const;
  /// Whether all its parts are hidden, once those that an outline has reached have had a few more faces.
  bool mend(const OccluderSelector& selector, const Walk& walk);
  /// Whether the last choice might turn out differently now.
  bool isWorthChoosingAgain(const OccluderSelector& selector, const DVec3& eye) const;

  bool isOfTriangles() const { return !parts_.empty() && parts_.front().occludee().owner(); }
  std::span<const Occlusion> parts() const { return parts_; }
  /// The point for which the last choice found no occluder.
  const std::optional<DVec3>& witness() const { return witness_; }

 private:
  bool mendGroup(const OccluderSelector& selector, const Walk& walk, Occlusion& group);
  /// Drops all other parts if the choice failed.
  bool passes(Occlusion& part, const Choice& choice);

  std::vector<Occlusion> parts_;
  std::optional<DVec3> witness_;
  Effort mending_;  ///< what mending may bring a box's occluder up to
};

}  // namespace sightline::incremental
