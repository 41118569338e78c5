#pragma once

#include "core/incremental/outline.h"

namespace sightline::incremental {

/// One occludee behind one occluder, kept up to date as the eye moves.
///
/// A face is on the *belt* while some edge of the conservative outline overlaps it; N(f, A) counts those edges. A face
/// off the belt is wholly covered or wholly clear. All of this follows from signs of relevant planes, so nothing needs
/// to be done until the eye may have reached one.
class Occlusion {
 public:
  /// It starts with an empty occluder, and is due at once.
  explicit Occlusion(Occludee occludee) : occludee_(std::move(occludee)) {}

  /// Adds a face to the occluder, unless that is full. An `update` must follow.
  bool add(const OccluderFace& face, const DVec3& eye);
  /// Looks again at the parts that are due, updates what depends on them, and adds the planes that were crossed.
  void update(const Walk& walk, Crossings& crossings);
  /// Until the eye has travelled this far, `update` has nothing to do.
  double due() const { return due_; }

  /// Some sign was too close to call, and the rest of the state means nothing until the eye moves.
  bool inDoubt() const { return inDoubt_; }
  bool isHidden() const { return !inDoubt_ && covered_ != 0 && covered_ == occludee_.shownFaces(); }
  /// A point of the image, on the occludee, that the occluder may leave open. There is none in doubt, or when hidden.
  std::optional<DVec3> opening(const DVec3& eye) const;

  const Occludee& occludee() const { return occludee_; }
  const Silhouette& silhouette() const { return silhouette_; }
  int outlineEdgesOver(std::size_t face) const { return counters_[face]; }  ///< N(f, A)
  FaceSet belt() const;
  FaceSet coveredFaces() const { return covered_; }

  /// The pieces of the conservative outline over the occludee, and the planes that are watched, for showing.
  std::vector<std::array<DVec3, 2>> outline(const DVec3& eye) const;
  void appendRelevantPlanes(const DVec3& eye, std::vector<RelevantPlane>& planes) const;

 private:
  /// What an event leaves to be counted again.
  struct Stale {
    bool layers = false;        ///< anywhere
    Silhouette::EdgeSet edges;  ///< only these may have joined or left the outline
  };

  void updateFacings(const Walk& walk, Sight& sight, Stale& stale, Crossings& crossings);
  void updateContact(std::size_t index, const Walk& walk, Sight& sight, Stale& stale, Crossings& crossings);
  void updateOverlaps(std::size_t index, const Walk& walk, Sight& sight, Stale& stale, Crossings& crossings);
  void updateOutline(Sight& sight, const Stale& stale);
  std::array<DVec3, 2> pieceOfOutline(const DVec3& eye, std::size_t edge, std::size_t face) const;
  void setOutline(Silhouette::Edge& edge, FaceSet faces);

  Occludee occludee_;
  Silhouette silhouette_;
  std::array<std::uint16_t, Occludee::kMostFaces> counters_{};
  LayerOrigin origin_;  ///< a point on the occludee
  FaceSet covered_ = 0;
  double facingsDue_ = -kNever;
  double due_ = -kNever;
  bool isNew_ = true;
  bool inDoubt_ = false;
};

}  // namespace sightline::incremental
