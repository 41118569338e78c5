#pragma once

#include <functional>
#include <memory>

#include "core/scene/scene.h"

namespace sightline::exact {

struct TriangleRef {
  ObjectId object{};
  std::uint32_t index = 0;  ///< among the opaque triangles of its mesh

  std::uint64_t key() const { return (std::uint64_t{indexOf(object)} << 32U) | index; }
};

using Corners = std::array<DVec3, 3>;

/// The triangles that block sight, with their neighbours. What that takes of a mesh is worked out when a query first
/// meets it, and kept for all later queries and threads.
class OpaqueTriangles {
 public:
  explicit OpaqueTriangles(const Scene& scene);
  ~OpaqueTriangles();

  Corners cornersOf(const TriangleRef& triangle) const;

  struct Neighbour {
    TriangleRef triangle;
    std::size_t apex;  ///< its corner that is not on the shared edge
  };
  /// Across the edge from this corner to the next, if exactly one other triangle of the mesh has that edge.
  std::optional<Neighbour> neighbourOf(const TriangleRef& triangle, std::size_t edge) const;

  /// Calls `visit` for each triangle that the segment passes within `margin` of, and perhaps a few more, until it
  /// returns false. Returns whether it got to the end.
  bool forTrianglesNear(const DVec3& from, const DVec3& to, double margin,
                        const std::function<bool(const TriangleRef&)>& visit) const;
  /// Whether no triangle comes within `margin` of the segment.
  bool leaveFree(const std::array<DVec3, 2>& segment, double margin) const {
    return forTrianglesNear(segment[0], segment[1], margin, [](const TriangleRef&) { return false; });
  }

 private:
  struct Linked;
  struct Slot;
  const Linked& linkedOf(ObjectId object) const;

  const Scene& scene_;
  mutable std::vector<Slot> slots_;
};

}  // namespace sightline::exact
