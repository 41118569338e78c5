#pragma once

#include <initializer_list>
#include <span>
#include <vector>

#include "core/demo/kit/color.h"
#include "core/demo/kit/outline.h"
#include "core/scene/mesh.h"

namespace sightline::demo {

struct Paint {
  Color color{1};
  MaterialId material{};
  float textureSize = 0;  ///< metres after which the material's texture repeats; 0 without one
};

/// Upright axes for modelling in place: x runs `along`, y up and z `out`.
struct Frame {
  Vec2 origin{0};
  Vec2 along{1, 0};
  Vec2 out{0, 1};

  /// x runs along the edge of an outline, and z away from its inside.
  static Frame on(const Segment& edge) { return {edge.from, edge.direction(), -edge.inward()}; }
  Vec2 ground(float x, float z) const { return origin + along * x + out * z; }
  Vec3 at(float x, float y, float z = 0) const { return lifted(ground(x, z), y); }
};

enum class Shading : std::uint8_t { Flat, Smooth };

/// Collects faces into a mesh, sharing the vertices that are alike.
class MeshMaker {
 public:
  struct Vertex {
    Vec3 position{0};
    Color color{1};
    Vec2 uv{0};
  };

  /// Polygons are flat, and each of their edges can be seen from their first corner.
  void addFace(std::initializer_list<Vertex> corners, MaterialId material = {});
  void addPolygon(std::span<const Vec3> corners, const Paint& paint);
  void addPolygon(std::initializer_list<Vec3> corners, const Paint& paint) { addPolygon(std::span(corners), paint); }
  /// Joins two closed loops with as many points each.
  void addBand(std::span<const Vec3> first, std::span<const Vec3> second, const Paint& paint);
  /// A closed solid, swept from a polygon.
  void addPrism(const std::vector<Vec3>& base, const Vec3& sweep, const Paint& paint);
  void addBox(const Frame& frame, const Vec3& low, const Vec3& high, const Paint& paint);
  /// Turns a profile of (radius, height) about the frame's vertical. Radii are measured to the middle of the sides, of
  /// which one faces along x. A radius of 0 closes an end.
  void addLathe(const Frame& frame, std::initializer_list<Vec2> profile, int sides, const Paint& paint);
  /// An open, tapering tube.
  void addRod(const Vec3& from, const Vec3& to, const Vec2& radii, int sides, const Paint& paint);

  /// Smooth shading averages the faces round each vertex, and so needs them wound alike.
  Mesh finish(Shading shading = Shading::Flat) const;

 private:
  struct Packed {
    Vec3 position;
    Rgba8 color;
    Vec2 uv;
    bool operator==(const Packed&) const = default;
  };

  std::uint32_t vertexIndex(const Packed& vertex);
  void addFan(MaterialId material);

  std::vector<Packed> vertices_;
  std::vector<std::vector<Triangle>> trianglesByMaterial_;
  std::vector<std::uint32_t> fan_;
  /// The latest vertex with each hash. A collision only costs a duplicate.
  std::vector<std::uint32_t> recent_ = std::vector<std::uint32_t>(4096);
};

/// The corners of a figure on the ground, at a height.
std::vector<Vec3> lifted(std::span<const Vec2> points, float height);

}  // namespace sightline::demo
