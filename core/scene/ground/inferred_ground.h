#pragma once

#include "core/scene/ground/building_feet.h"

namespace sightline {

/// A sheet of triangles through the feet of buildings, which reaches a little beyond the outermost.
class InferredGround {
 public:
  struct Point {
    float height = 0;
    Vec3 normal{0, 1, 0};
  };

  explicit InferredGround(std::span<const Vec3> feet);

  /// It has only positions and triangles.
  const Mesh& mesh() const { return mesh_; }
  const Box& bounds() const { return tree_.nodes().front().bounds; }

  /// The ground at this x and z. None beyond its edge.
  std::optional<Point> at(const Vec2& place) const;
  /// The part of a box's plan that has ground, with the heights that some samples of it span.
  Box under(const Box& plan) const;

 private:
  Mesh mesh_;
  BoxTree tree_;  ///< of the triangles
};

/// Null unless the scene is a town without ground.
std::shared_ptr<const InferredGround> inferGround(const Scene& scene, TownEvidence evidence = TownEvidence::Geometry);

}  // namespace sightline
