#pragma once

#include <array>

#include "core/demo/forest/plants.h"
#include "core/demo/forest/trails.h"
#include "core/scene/scene_builder.h"

namespace sightline::demo {

inline float squareRadiusOf(const Vec2& point) { return std::max(std::abs(point.x), std::abs(point.y)); }

/// Grows plant models and stands copies of them in a draft, clear of the trails.
class Forester {
 public:
  /// Trees are `treeScale` times the size of their models. For `fineness`, see `growFir`.
  Forester(SceneDraft& draft, const Trails& trails, std::uint64_t seed, float treeScale = 1, int fineness = 1);

  /// A point of a triangular lattice, shaken by a quarter of its spacing.
  Vec2 latticeSpot(int column, int row, float spacing);
  /// All such points in a square, from the origin outwards.
  std::vector<Vec2> scatter(float spacing, float halfSize);

  /// Plants one tree, if one fits there.
  void plantTree(const Vec2& spot);
  /// Bushes grow thickly where light comes in, along the trails, and thinly elsewhere.
  void plantUndergrowth(float halfSize);

 private:
  struct Model {
    std::string name;
    MeshId mesh{};
    float reach = 0;
  };
  using Species = std::vector<Model>;

  template <class Grow, class... Arguments>
  Species raise(int models, Grow grow, Arguments... arguments);
  /// Plants nothing, and says so, where the plant would reach more than `leeway` into open ground.
  bool plant(const Species& species, const Vec2& spot, const Vec2& scales, float leeway = 0);

  SceneDraft& draft_;
  const Trails& trails_;
  Random random_;
  float treeScale_;
  int fineness_;
  Species firs_, hornbeams_;
  std::array<Species, 2> standards_;
};

}  // namespace sightline::demo
