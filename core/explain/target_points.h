#pragma once

#include "core/culling/culler.h"
#include "core/exact/sight_target.h"

namespace sightline {

/// An endless, repeatable series of points to aim rays at. Most are spread evenly as the eye sees them, and the rest
/// lie near edges and corners, which come into view first.
class TargetPoints {
 public:
  enum class Within : std::uint8_t { Frustum, AnyDirection };

  static TargetPoints onObject(const Scene& scene, ObjectId object, const View& view, Within within);
  static TargetPoints onBox(const Box& box, const Camera& camera, Within within);

  bool empty() const { return pieces_.empty(); }
  /// None for a point that a texture cuts away. There must be something to aim at.
  std::optional<DVec3> next();

 private:
  using Corners = SightTarget::Facet;

  /// A part of a triangle.
  struct Piece {
    Corners corners;
    std::array<Vec2, 3> weights;  ///< at each corner, those of the triangle's second and third corner
    std::uint32_t triangle;
    double sizeSoFar;  ///< the solid angle of this piece and all before it
  };

  TargetPoints(const SightTarget& target, const Camera& camera, Within within);
  /// `limits` are the inward normals of planes through the eye.
  void add(const Corners& corners, std::uint32_t triangle, std::span<const DVec3> limits);
  bool isCutAway(std::uint32_t triangle, const Vec2& weights) const;

  DVec3 eye_;
  std::vector<Piece> pieces_;
  const Scene* scene_ = nullptr;
  const Mesh* mesh_ = nullptr;
  Random random_{1};
};

}  // namespace sightline
