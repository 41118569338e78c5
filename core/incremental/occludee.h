#pragma once

#include <bit>
#include <optional>
#include <span>
#include <vector>

#include "core/incremental/plane_watch.h"
#include "core/incremental/relevant_plane.h"
#include "core/scene/scene.h"

namespace sightline::incremental {

/// One bit for each face of an occludee.
using FaceSet = std::uint32_t;

/// A few convex faces that are hidden or not as one: some neighbouring triangles of an object, or a box, whose one face
/// is its hull in the image.
class Occludee {
 public:
  static constexpr std::size_t kMostFaces = 20;
  static constexpr std::size_t kMostSides = 6;
  static constexpr std::size_t kCornersOfBox = 8;
  static constexpr std::size_t kMostVertices = kCornersOfBox + 3 * kMostFaces;

  struct Face {
    std::array<std::uint8_t, kMostSides> corners{};  ///< wound about a normal that points away from the eye
    std::uint8_t size = 0;

    std::uint8_t corner(std::size_t index) const { return corners[index < size ? index : 0]; }
    bool operator==(const Face&) const = default;
  };

  /// The box is grown by its slack.
  static Occludee ofBox(const Box& box);
  /// Together they hold every triangle of the object that has an area. Each starts as its box.
  static std::vector<Occludee> ofTriangles(const Scene& scene, ObjectId object);

  /// The object whose triangles these are.
  std::optional<ObjectId> owner() const { return owner_; }
  bool isBox() const { return isBox_; }
  /// For one with an owner: whether its box stands in for its triangles.
  void setBox(bool isBox) { isBox_ = isBox; }
  const Box& bounds() const { return bounds_; }

  /// The corners of the bounds come first, and then those of the triangles.
  DVec3 vertex(std::size_t index) const {
    if (index < kCornersOfBox) return bounds_.corner(static_cast<unsigned>(index));
    return vertices_[index - kCornersOfBox];
  }
  std::size_t vertexCount() const { return kCornersOfBox + (isBox_ ? 0 : vertices_.size()); }
  /// Calls `visit(vertex)` for those of what must be hidden: the triangles, if there are any.
  template <class Visit>
  void forEachVertex(const Visit& visit) const {
    for (std::size_t i = owner_ ? kCornersOfBox : 0; i < kCornersOfBox + vertices_.size(); ++i) visit(vertex(i));
  }

  /// The silhouette of the bounds. It has no sides for an eye inside them.
  const Face& hull() const { return hull_; }
  std::span<const Face> faces() const { return isBox() ? std::span(&hull_, hull_.size > 0 ? 1 : 0) : triangles_; }
  FaceSet allFaces() const { return (1U << faces().size()) - 1; }
  /// Some point in a face that lines up with nothing.
  DVec3 pointIn(std::size_t face) const;
  /// Where a ray from the eye that goes through a face first meets the occludee there.
  DVec3 hit(const DVec3& eye, const DVec3& ray, std::size_t face) const;

  /// Whether an edge has a face on each side.
  bool isInnerEdge(std::size_t from, std::size_t to) const;
  bool isInnerVertex(std::size_t vertex) const;
  void appendSplittingPlanes(std::vector<RelevantPlane>& planes) const;

  /// Winds the faces for the eye, and adds the planes of those that turn. Returns whether any did, or the hull changed.
  bool face(Sight& sight, Crossings& crossings);
  void watchFacings(const DVec3& eye, PlaneWatch& watch) const;

 private:
  void addTriangle(const std::array<DVec3, 3>& corners);
  RelevantPlane planeOf(std::span<const std::uint8_t> corners) const;

  Box bounds_;
  Face hull_;
  unsigned nearSides_ = 0;  ///< a bit for each side of the bounds that the eye is beyond
  bool isBox_ = true;
  std::optional<ObjectId> owner_;
  std::vector<DVec3> vertices_;
  std::vector<Face> triangles_;
};

/// Calls `visit(index)` for each bit that is set.
template <class Visit>
void forEachFace(FaceSet faces, const Visit& visit) {
  for (; faces != 0; faces &= faces - 1) visit(static_cast<std::size_t>(std::countr_zero(faces)));
}

}  // namespace sightline::incremental
