#pragma once

#include "core/incremental/arrangement.h"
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
  explicit Occlusion(Occludee occludee) : arrangement_(std::move(occludee)) {}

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
  bool inDoubt() const { return arrangement_.inDoubt(); }
  bool isHidden() const { return arrangement_.isWatched() && covered_ != 0 && covered_ == occludee().allFaces(); }

  const Occludee& occludee() const { return arrangement_.occludee(); }
  const Silhouette& silhouette() const { return arrangement_.silhouette(); }
  /// The faces over which a silhouette edge is on the conservative outline.
  FaceSet facesOutlinedBy(std::size_t edge) const { return outlines_[edge]; }
  int outlineEdgesOver(std::size_t face) const { return counters_[face]; }  ///< N(f, A)
  FaceSet belt() const;
  FaceSet coveredFaces() const { return covered_; }

  /// The pieces of the conservative outline over the occludee, and the planes that are watched, for showing.
  std::vector<std::array<DVec3, 2>> outline(const DVec3& eye) const;
  void appendRelevantPlanes(std::vector<RelevantPlane>& planes) const { arrangement_.appendRelevantPlanes(planes); }

 private:
  void catchUp(const DVec3& eye, Crossings& crossings);
  void noteDisturbed();
  void sweepEdge(LayerSweep& sweep, std::size_t edge);

  double due_ = -kNever;
  FaceSet covered_ = 0;
  Arrangement arrangement_;
  Silhouette::EdgeSet unswept_;    ///< these may have joined or left the outline
  std::vector<FaceSet> outlines_;  ///< for each edge
  std::array<std::uint16_t, Occludee::kMostFaces> counters_{};
};

}  // namespace sightline::incremental
