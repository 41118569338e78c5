#pragma once

#include <deque>
#include <unordered_map>

#include "core/exact/opaque_triangles.h"
#include "core/exact/query/line_space.h"
#include "core/exact/query/shaft.h"

namespace sightline::exact {

/// Two portals, each wholly in front of the other. Their coordinates are relative to `origin`.
struct Passage {
  Portal from, to;
  DVec3 origin{0};
  double margin = 0;  ///< `tolerance::rounding` at the farther portal; no face grows by more
};

/// An edge at which a line may slip off an occluder.
struct Rim {
  Pluecker hyperplane;
  DVec3 start, end;
};

/// Neighbouring faces between which no line of the passage can slip through, as no edge between them is a silhouette.
struct Patch {
  ObjectId object{};
  std::vector<Rim> rims;  ///< those that reach into the shaft
};

/// What lies between the portals of one triangle. It is grown a little, so that rounding leaves no cracks.
struct Face {
  TriangleRef triangle;
  Corners corners{};  ///< as they are, neither grown nor clipped
  std::vector<Rim> edges;
  /// Of the edges, as in `ConvexPolygon`. Two cuts leave five, or six where rounding has dented the polygon.
  std::array<std::uint8_t, 6> origins{};
  const Patch* patch = nullptr;

  /// Whether a line that goes through the face goes through the triangle itself. Only then does it tell anything about
  /// the patch, for a grown corner juts out beyond the rims.
  bool isHitSquarelyBy(const Pluecker& line) const;
};

/// The occluders of one passage. Each face and patch is made when it is first asked for, and then kept.
class Patches {
 public:
  /// The first two must outlive it. Plücker values within the tolerance are zero.
  Patches(const OpaqueTriangles& triangles, const Passage& passage, double tolerance);

  /// The faces that a line of the passage goes through, by more than the tolerance.
  std::vector<Face*> facesOn(const Pluecker& line);
  const Patch& patchOf(Face& face);
  /// The rim's own line, directed like those of the passage, if it may go through both portals.
  std::optional<Pluecker> lengthwiseLineOf(const Rim& rim) const;

 private:
  Corners cornersOf(const TriangleRef& triangle) const;
  DVec3 growthOf(const TriangleRef& triangle) const;
  Face& faceOf(const TriangleRef& triangle);
  Face* continuationOf(const Face& face, std::size_t edge);
  bool maySlipBetween(const DVec3& start, const DVec3& end, const DVec3& apex, const DVec3& otherApex) const;

  const OpaqueTriangles& triangles_;
  const Passage& passage_;
  double tolerance_;
  Shaft shaft_;
  std::unordered_map<std::uint64_t, Face> faces_;
  std::deque<Patch> patches_;
};

}  // namespace sightline::exact
