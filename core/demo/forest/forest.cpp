#include "core/demo/forest/forest.h"

#include <cassert>

#include "core/demo/forest/forest_floor.h"
#include "core/demo/forest/forester.h"
#include "core/demo/kit/stroll.h"

namespace sightline::demo {
namespace {

/// Stored object ids depend on the generators: raise this with any change to what they make.
constexpr std::uint32_t kVersion = 1;
constexpr std::uint64_t kSeed = 1;
constexpr std::size_t kTrees = 7750;
constexpr float kTreeSpacing = 2.5F;
constexpr float kPlantedHalfSize = 110;  ///< more than the trees need

constexpr float kHugeTreeScale = 1.6F;
constexpr int kHugeTreeFineness = 12;

SceneDraft emptyForest(std::string name, const Trails& trails) {
  return {
      .notes = {.name = std::move(name), .version = kVersion, .tour = strollThrough(lifted(trails.trail(), 0), 0.1)},
      .materials = {{"Wood and soil", Vec4(1)}, {"Leaves", Vec4(1)}}};
}

/// Plants the lattice ring by ring until there are enough trees, and returns how far from the origin they may stand.
float plantRings(Forester& forester, const SceneDraft& draft, std::size_t trees, float spacing) {
  int ring = 0;
  for (; draft.instances.size() < trees; ++ring)
    for (int row = -ring; row <= ring; ++row)
      for (int column = -ring; column <= ring; column += std::abs(row) == ring ? 1 : 2 * ring)
        if (draft.instances.size() < trees) forester.plantTree(forester.latticeSpot(column, row, spacing));
  return static_cast<float>(ring) * spacing;
}

}  // namespace

SceneDraft generateForest() {
  const Trails trails;
  SceneDraft draft = emptyForest("demo:forest", trails);
  Forester forester(draft, trails, kSeed);
  const std::vector<Vec2> spots = forester.scatter(kTreeSpacing, kPlantedHalfSize);
  auto spot = spots.begin();
  for (; draft.instances.size() < kTrees; ++spot) {
    assert(spot != spots.end());
    forester.plantTree(*spot);
  }
  const float halfSize = squareRadiusOf(*spot);
  forester.plantUndergrowth(halfSize);
  addForestFloor(draft, trails, halfSize + kTreeSpacing);
  return draft;
}

SceneDraft generateHugeForest(std::size_t trees) {
  const Trails trails;
  SceneDraft draft = emptyForest("demo:forest-huge", trails);
  if (trees != kHugeForestTrees) draft.notes.name += ':' + std::to_string(trees);
  draft.instances.reserve(2 * trees);

  Forester forester(draft, trails, kSeed, kHugeTreeScale, kHugeTreeFineness);
  Forester gardener = forester;  // its random numbers do not depend on how many trees there are
  const float spacing = kTreeSpacing * kHugeTreeScale;
  const float halfSize = plantRings(forester, draft, trees, spacing);
  gardener.plantUndergrowth(Trails::kHalfSize);
  addForestFloor(draft, trails, Trails::kHalfSize);
  addOuterFloor(draft, halfSize + spacing);
  return draft;
}

}  // namespace sightline::demo
