#include "core/demo/forest/forest.h"

#include <algorithm>
#include <array>
#include <cassert>

#include "core/demo/forest/forest_floor.h"
#include "core/demo/forest/plants.h"
#include "core/demo/kit/placing.h"
#include "core/demo/kit/stroll.h"

namespace sightline::demo {
namespace {

/// Stored object ids depend on the generator: raise this with any change to what it makes.
constexpr std::uint32_t kVersion = 1;
constexpr std::uint64_t kSeed = 1;
constexpr std::size_t kTrees = 7750;
constexpr float kTreeSpacing = 2.5F;
constexpr float kPlantedHalfSize = 110;  ///< more than the trees need

float squareRadiusOf(const Vec2& point) { return std::max(std::abs(point.x), std::abs(point.y)); }

/// A triangular lattice, shaken by a quarter of its spacing, from the origin outwards.
std::vector<Vec2> scatter(float spacing, float halfSize, Random& random) {
  const Vec2 step(spacing, spacing * std::numbers::sqrt3_v<float> / 2);
  const glm::ivec2 count(halfSize / step);
  std::vector<Vec2> spots;
  for (int row = -count.y; row <= count.y; ++row)
    for (int column = -count.x; column <= count.x; ++column) {
      const Vec2 shake{random.between(-0.25F, 0.25F), random.between(-0.25F, 0.25F)};
      spots.push_back((Vec2(column, row) + Vec2(ratio(row % 2, 2), 0) + shake) * step);
    }
  // Ties are broken, so that every library sorts alike.
  std::ranges::sort(spots, {}, [](const Vec2& spot) { return std::array{squareRadiusOf(spot), spot.x, spot.y}; });
  return spots;
}

class Forester {
 public:
  Forester(SceneDraft& draft, const Trails& trails) : draft_(draft), trails_(trails) {}

  /// Returns how far from the origin the trees stand.
  float plantTrees() {
    const Species firs = raise(growFir, 3);
    const Species hornbeams = raise(growHornbeam, 3);
    const std::array standards{raise(growBeech, 2), raise(growBirch, 2)};
    const std::vector<Vec2> spots = scatter(kTreeSpacing, kPlantedHalfSize, random_);
    auto spot = spots.begin();
    for (; draft_.instances.size() < kTrees; ++spot) {
      assert(spot != spots.end());
      // Firs gather in stands. Where a low crown would block the way, a tree with a bare stem may still fit.
      const float firShare = 0.62F + 0.25F * std::sin(spot->x / 13) * std::sin(spot->y / 17);
      const bool isLow = random_.chance(0.9F) && plant(random_.chance(firShare) ? firs : hornbeams, *spot, 0.9F);
      if (!isLow) plant(pick(standards, random_), *spot, 0.9F);
    }
    return squareRadiusOf(*spot);
  }

  /// Bushes grow thickly where light comes in, along the trails, and thinly elsewhere.
  void plantUndergrowth(float halfSize) {
    const Species hazels = raise(growHazel, 4);
    const std::array herbs{raise(growFern, 2), raise(growFlowers, 4)};
    for (const Vec2& spot : scatter(1.4F, halfSize, random_))
      if (random_.chance(trails_.distanceFrom(spot) < 3.2F ? 0.8F : 0.06F)) plant(hazels, spot, 0.75F);
    for (const Vec2& spot : scatter(0.8F, halfSize * 0.8F, random_))
      if (const float distance = trails_.distanceFrom(spot); distance > -0.3F && distance < 0.9F)
        plant(herbs.at(random_.chance(0.6F) ? 0 : 1), spot, 0.6F, 1);
  }

 private:
  struct Model {
    std::string name;
    MeshId mesh{};
    float reach = 0;
  };
  using Species = std::vector<Model>;

  Species raise(Plant (*grow)(Random&), int models) {
    Species species;
    for (int i = 0; i < models; ++i) {
      Plant plant = grow(random_);
      species.push_back({plant.name, addMesh(draft_, std::move(plant.mesh)), plant.reach});
    }
    return species;
  }

  /// Plants nothing, and says so, where the plant would reach more than `leeway` into open ground.
  bool plant(const Species& species, const Vec2& spot, float smallestScale, float leeway = 0) {
    const Model& model = pick(species, random_);
    const float scale = random_.between(smallestScale, 1);
    if (trails_.distanceFrom(spot) + leeway < model.reach * scale) return false;
    draft_.instances.push_back({model.name + ' ' + std::to_string(draft_.instances.size() + 1), model.mesh,
                                standingAt(lifted(spot), headingOf(random_.between(0, kFullTurn)), scale)});
    return true;
  }

  SceneDraft& draft_;
  const Trails& trails_;
  Random random_{kSeed};
};

}  // namespace

SceneDraft generateForest() {
  const Trails trails;
  SceneDraft draft{
      .notes = {.name = "demo:forest", .version = kVersion, .tour = strollThrough(lifted(trails.trail(), 0), 0.1)},
      .materials = {{"Wood and soil", Vec4(1)}, {"Leaves", Vec4(1)}}};
  Forester forester(draft, trails);
  const float halfSize = forester.plantTrees();
  forester.plantUndergrowth(halfSize);
  addForestFloor(draft, trails, halfSize + kTreeSpacing);
  return draft;
}

}  // namespace sightline::demo
