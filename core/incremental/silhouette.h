#pragma once

#include <bitset>

#include "core/incremental/contact.h"
#include "core/occluders/surface.h"

namespace sightline::incremental {

/// A panel in scene coordinates that serves one occludee.
struct OccluderFace {
  const Surface* surface = nullptr;
  const Panel* panel = nullptr;
  ObjectId object{};
  float slack = 0;
  /// The occludee is beyond this plane, and the panel short of it. So while the eye is short of it too, a ray that
  /// meets both meets the panel first.
  DVec3 separatorNormal{0};
  double separatorOffset = 0;

  /// Moved by a fraction of a micrometre, which takes points that line up out of line.
  DVec3 vertex(std::uint32_t index) const;
  /// Signed crossings of the ray from the eye through a point, by the panel's own winding.
  int windingAbout(Sight& sight, const DVec3& point) const;
  RelevantPlane plane() const;
};

/// The silhouette of an occluder that is made of any panels, from any objects. Each panel is wound to face the eye, and
/// edges that then run against each other cancel. What is left are the open borders and the folds: the only places at
/// which the number of layers changes.
class Silhouette {
 public:
  static constexpr std::size_t kMostEdges = 256;
  using EdgeSet = std::bitset<kMostEdges>;

  /// An edge keeps its place while it is on the silhouette. Layers grow by `weight` towards its inner side.
  struct Edge {
    sightline::Edge ends;
    DVec3 from, to;
    int weight = 0;  ///< 0 for a free place

    Contact contact;
    double contactDue = 0;
    EdgeSet overlaps;  ///< C(e), among the edges that overlap the occludee
    double overlapsDue = 0;
    FaceSet outlines = 0;  ///< the faces over which it is on the conservative outline

    bool sharesVertexWith(const Edge& other) const {
      return ends.from == other.ends.from || ends.from == other.ends.to || ends.to == other.ends.from ||
             ends.to == other.ends.to;
    }
  };

  /// False, with nothing added, when there might be no room for its edges.
  bool add(const OccluderFace& face, const DVec3& eye);
  bool holds(const Panel& panel) const;
  std::span<const OccluderFace> faces() const { return faces_; }
  /// 1 where the face's normal points away from the eye, -1 where it points at it, and 0 while the face is of no use.
  int facingOf(std::size_t face) const { return facings_[face]; }

  /// Turns the faces whose planes the eye has crossed, and adds those planes. New edges are due at once. Returns the
  /// distance to the nearest plane.
  double face(const DVec3& eye, Crossings& crossings);

  std::span<Edge> edges() { return edges_; }
  std::span<const Edge> edges() const { return edges_; }
  /// The layers along the ray through a point, from the faces themselves.
  int layersAt(Sight& sight, const DVec3& point) const;
  /// How the layers change from one point to another, from the edges crossed on the way. `except` is left out.
  int layersBetween(Sight& sight, const DVec3& start, const DVec3& end, const Edge* except = nullptr) const;

 private:
  void addOutline(const OccluderFace& face, int times);

  std::vector<OccluderFace> faces_;
  std::vector<int> facings_;
  std::vector<Edge> edges_;
  std::size_t edgesOfFaces_ = 0;
};

}  // namespace sightline::incremental
