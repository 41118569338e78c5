#pragma once

#include "core/incremental/outline.h"

namespace sightline::incremental {

/// One occludee behind one occluder, kept up to date as the eye moves.
///
/// A face is on the *belt* while some edge of the conservative outline overlaps it; N(f, A) counts those edges. A face
/// off the belt is wholly covered or wholly clear. All of this follows from the sides of relevant planes, so nothing
/// needs to be done until the eye crosses one.
class Occlusion {
 public:
  /// It starts with an empty occluder, and is due at once.
  explicit Occlusion(Occludee occludee) : occludee_(std::move(occludee)) {}

  /// Adds a face to the occluder, unless that is full. An `update` must follow.
  bool add(const OccluderFace& face, const DVec3& eye);
  /// Goes on with the triangles for which the occludee's box stood in. An `update` must follow.
  void unbox(const DVec3& eye);
  /// A point on the occludee that the occluder may leave open. There is none in doubt, or when it is hidden. This stops
  /// at the first, and makes no planes, so an `update` must follow.
  std::optional<DVec3> findOpening(const DVec3& eye);

  /// Reads again the facts whose planes the eye has crossed, updates what depends on them, and adds the planes at which
  /// something changed.
  void update(const Walk& walk, Crossings& crossings);
  /// Until the eye has travelled this far, it cannot have reached a plane.
  double due() const { return due_; }

  /// Some sign was too close to call, and the rest of the state means nothing until the eye moves.
  bool inDoubt() const { return inDoubt_; }
  bool isHidden() const { return isWatched_ && covered_ != 0 && covered_ == occludee_.allFaces(); }

  const Occludee& occludee() const { return occludee_; }
  const Silhouette& silhouette() const { return silhouette_; }
  int outlineEdgesOver(std::size_t face) const { return counters_[face]; }  ///< N(f, A)
  FaceSet belt() const;
  FaceSet coveredFaces() const { return covered_; }

  /// The pieces of the conservative outline over the occludee, and the planes that are watched, for showing.
  std::vector<std::array<DVec3, 2>> outline(const DVec3& eye) const;
  void appendRelevantPlanes(std::vector<RelevantPlane>& planes) const;

 private:
  /// Forgets every fact, unless they are known to hold for this eye.
  void comeTo(const DVec3& eye);
  void forgetAll(const DVec3& eye);
  void catchUp(const DVec3& eye, Crossings& crossings);

  void readFacings(Sight& sight, Crossings& crossings);
  void rereadCrossed(Glance& glance, std::span<const WatchedPlane> crossed, Crossings& crossings);
  void rereadContact(Glance& glance, const WatchedPlane& crossed, Crossings& crossings);
  void rereadOverlap(const Glance& glance, const Fact& fact);
  void forgetOverlaps(std::size_t index);
  void readNewEdges(Glance& glance);
  void watchNewFacts(Glance& glance);

  void sweepEdge(LayerSweep& sweep, std::size_t index);
  RelevantPlane planeOf(const Glance& glance, const WatchedPlane& plane) const;

  double due_ = -kNever;
  DVec3 eye_{kNever};  ///< the last for which the facts were known to hold
  FaceSet covered_ = 0;
  bool isWatched_ = false;  ///< every fact is read, and has its planes
  bool areFacingsRead_ = false;
  bool areFacingsWatched_ = false;
  bool inDoubt_ = false;
  PlaneWatch watch_;
  Occludee occludee_;
  Silhouette silhouette_;
  Silhouette::EdgeSet unswept_;  ///< these may have joined or left the outline
  std::array<std::uint16_t, Occludee::kMostFaces> counters_{};
};

}  // namespace sightline::incremental
