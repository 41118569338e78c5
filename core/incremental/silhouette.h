#pragma once

#include <bitset>

#include "core/incremental/occludee.h"
#include "core/incremental/occluder_face.h"

namespace sightline::incremental {

/// How one silhouette edge lies over an occludee in the image.
struct Contact {
  static constexpr std::uint8_t kEndsInside = Occludee::kMostSides;

  /// The edge's way through a face: the sides by which it comes and goes, each named by its first corner.
  struct Passage {
    std::uint8_t entry : 4 = kEndsInside;
    std::uint8_t exit : 4 = kEndsInside;

    bool crosses(std::size_t side) const { return side == entry || side == exit; }
    bool operator==(const Passage&) const = default;
  };

  bool isNear = false;  ///< it may overlap the occludee's hull
  FaceSet faces = 0;    ///< those that it overlaps
  std::array<Passage, Occludee::kMostFaces> passages;

  bool overlaps(std::size_t face) const { return (faces >> face & 1U) != 0; }
  bool operator==(const Contact& other) const { return faces == other.faces && passages == other.passages; }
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
    int weight = 0;          ///< 0 for a free place
    bool isRead = false;     ///< `contact` and `overlaps` are known
    bool isWatched = false;  ///< and so are the planes that they rest on
    Contact contact;
    EdgeSet overlaps;  ///< C(e), among the edges that overlap the occludee
    DVec3 from, to;

    bool hasVertex(std::uint32_t vertex) const { return ends.from == vertex || ends.to == vertex; }
    bool sharesVertexWith(const Edge& other) const { return hasVertex(other.ends.from) || hasVertex(other.ends.to); }
  };

  /// False, with nothing added, when there might be no room for its edges.
  bool add(const OccluderFace& face, const DVec3& eye);
  bool holds(const Panel& panel) const;
  std::span<const OccluderFace> faces() const { return faces_; }

  /// Turns the faces whose planes the eye has crossed, and adds those planes. The edges that change are left unread.
  void face(const DVec3& eye, Crossings& crossings);

  std::span<Edge> edges() { return edges_; }
  std::span<const Edge> edges() const { return edges_; }
  /// The layers along a ray, from the faces themselves.
  int layersAt(Sight& sight, const Sight::Spot& spot) const;

 private:
  void addOutline(const OccluderFace& face, int times);

  std::vector<OccluderFace> faces_;
  std::vector<int> facings_;
  std::vector<Edge> edges_;
  std::vector<std::uint64_t> keys_;  ///< of the edges, close together for searching; 0 for a free place
  int freePlaces_ = 0;
  std::size_t edgesOfFaces_ = 0;
};

/// Some of a silhouette's edges, by their places.
class EdgeList {
 public:
  void add(std::size_t edge) { edges_[size_++] = static_cast<std::uint8_t>(edge); }
  std::span<const std::uint8_t> all() const { return std::span(edges_).first(size_); }

 private:
  std::size_t size_ = 0;
  std::array<std::uint8_t, Silhouette::kMostEdges> edges_;
};

}  // namespace sightline::incremental
