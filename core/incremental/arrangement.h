#pragma once

#include <utility>

#include "core/incremental/glance.h"

namespace sightline::incremental {

/// How a silhouette lies over an occludee in the image: the facings, contacts and overlaps. Each of these facts is read
/// once, and again only when the eye crosses one of its planes.
class Arrangement {
 public:
  explicit Arrangement(Occludee occludee) : occludee_(std::move(occludee)) {}

  /// Adds a face to the occluder, unless that is full.
  bool add(const OccluderFace& face, const DVec3& eye);
  /// Goes on with the triangles for which the occludee's box stood in.
  void unbox(const DVec3& eye);

  /// How far the eye is from the nearest plane. At 0, some fact may be out of date.
  double follow(const DVec3& eye);
  /// Reads the facts that are missing, but makes no planes.
  Glance read(Sight& sight);
  /// Reads and watches the facts that are missing or out of date, and adds the planes at which one changed.
  Glance catchUp(Sight& sight, Crossings& crossings);
  /// The edges along which the layers may have changed since the last call.
  Silhouette::EdgeSet takeDisturbed() { return std::exchange(disturbed_, {}); }

  /// Must follow each use of a glance. After a sign that was too close to call, all is read again once the eye moves.
  void noteDoubt(const Sight& sight);
  bool inDoubt() const { return inDoubt_; }
  /// Every fact is read beyond doubt, and has its planes.
  bool isWatched() const { return isWatched_; }

  const Occludee& occludee() const { return occludee_; }
  const Silhouette& silhouette() const { return silhouette_; }
  void appendRelevantPlanes(std::vector<RelevantPlane>& planes) const;

 private:
  /// Forgets every fact, unless they are known to hold for this eye.
  void comeTo(const DVec3& eye);
  void forgetAll(const DVec3& eye);
  void forgetEdges();
  void forgetOverlaps(std::size_t index);

  void readFacings(Sight& sight, Crossings& crossings);
  void readNewEdges(Glance& glance);
  void watchNewFacts(Glance& glance);

  void rereadCrossed(Glance& glance, std::span<const WatchedPlane> crossed, Crossings& crossings);
  void rereadContact(Glance& glance, const WatchedPlane& crossed, Crossings& crossings);
  void rereadOverlap(const Glance& glance, const Fact& fact);

  DVec3 eye_{kNever};  ///< the last for which the facts were known to hold
  bool isWatched_ = false;
  bool areFacingsRead_ = false;
  bool areFacingsWatched_ = false;
  bool inDoubt_ = false;
  PlaneWatch watch_;
  Occludee occludee_;
  Silhouette silhouette_;
  Silhouette::EdgeSet disturbed_;
};

}  // namespace sightline::incremental
