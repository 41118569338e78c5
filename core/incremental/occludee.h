#pragma once

#include <bit>
#include <span>
#include <vector>

#include "core/incremental/relevant_plane.h"
#include "core/incremental/sight.h"
#include "core/scene/scene.h"

namespace sightline::incremental {

/// One bit for each face of an occludee.
using FaceSet = std::uint32_t;

/// A few convex faces that are hidden or not as one: a box, or some neighbouring triangles of an object.
class Occludee {
 public:
  static constexpr std::size_t kMostFaces = 20;
  static constexpr std::size_t kMostVertices = 3 * kMostFaces;

  struct Face {
    std::array<std::uint8_t, 4> corners{};  ///< wound about the normal that points away from the eye
    std::uint8_t size = 0;
    bool turned = false;  ///< against its first winding

    std::uint8_t corner(std::size_t index) const { return corners[index < size ? index : 0]; }
    bool operator==(const Face&) const = default;
  };

  /// The box is grown by its slack.
  static Occludee ofBox(const Box& box);
  /// Together they hold every triangle of the object that has an area.
  static std::vector<Occludee> ofTriangles(const Scene& scene, ObjectId object);

  /// The object whose triangles these are.
  std::optional<ObjectId> owner() const { return owner_; }
  bool isBox() const { return !owner_; }
  const Box& bounds() const { return bounds_; }
  std::span<const DVec3> vertices() const { return vertices_; }
  std::span<const Face> faces() const { return faces_; }
  /// A box shows only its near faces, and none to an eye inside it.
  FaceSet shownFaces() const { return shown_; }
  /// Some point in a face that lines up with nothing.
  DVec3 pointIn(std::size_t face) const;

  /// Where the ray from the eye through a point meets a face, if it does.
  std::optional<DVec3> hit(const DVec3& eye, const DVec3& point, std::size_t face) const;

  /// Whether the edge from a face's given corner to the next has a shown face on its other side too.
  bool isInnerEdge(std::size_t face, std::size_t corner) const;
  bool isInnerVertex(std::size_t vertex) const;
  RelevantPlane planeOf(std::size_t face) const;

  /// Winds the faces for the eye, and adds the planes of those that turn. Returns the distance to the nearest plane.
  double face(Sight& sight, Crossings& crossings);

 private:
  void addTriangle(const std::array<Vec3, 3>& corners);

  std::vector<DVec3> vertices_;
  std::vector<Face> faces_;
  Box bounds_;
  FaceSet shown_ = 0;
  std::optional<ObjectId> owner_;
};

/// Calls `visit(index)` for each bit that is set.
template <class Visit>
void forEachFace(FaceSet faces, const Visit& visit) {
  for (; faces != 0; faces &= faces - 1) visit(static_cast<std::size_t>(std::countr_zero(faces)));
}

}  // namespace sightline::incremental
