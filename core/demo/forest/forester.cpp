#include "core/demo/forest/forester.h"

#include <algorithm>

#include "core/demo/kit/placing.h"

namespace sightline::demo {
namespace {

/// Bushes have few leaves to begin with, and stand in their hundreds along the trails.
constexpr int kFinestBush = 4;

Vec2 latticeStepFor(float spacing) { return {spacing, spacing * std::numbers::sqrt3_v<float> / 2}; }

}  // namespace

template <class Grow, class... Arguments>
Forester::Species Forester::raise(int models, Grow grow, Arguments... arguments) {
  Species species;
  for (int i = 0; i < models; ++i) {
    Plant plant = grow(random_, arguments...);
    species.push_back({plant.name, addMesh(draft_, std::move(plant.mesh)), plant.reach});
  }
  return species;
}

Forester::Forester(SceneDraft& draft, const Trails& trails, std::uint64_t seed, float treeScale, int fineness)
    : draft_(draft),
      trails_(trails),
      random_(seed),
      treeScale_(treeScale),
      fineness_(fineness),
      firs_(raise(3, growFir, fineness)),
      hornbeams_(raise(3, growHornbeam, fineness)),
      standards_{raise(2, growBeech, fineness), raise(2, growBirch, fineness)} {}

Vec2 Forester::latticeSpot(int column, int row, float spacing) {
  const Vec2 shake{random_.between(-0.25F, 0.25F), random_.between(-0.25F, 0.25F)};
  return (Vec2(column, row) + Vec2(ratio(row % 2, 2), 0) + shake) * latticeStepFor(spacing);
}

std::vector<Vec2> Forester::scatter(float spacing, float halfSize) {
  const glm::ivec2 count(halfSize / latticeStepFor(spacing));
  std::vector<Vec2> spots;
  for (int row = -count.y; row <= count.y; ++row)
    for (int column = -count.x; column <= count.x; ++column) spots.push_back(latticeSpot(column, row, spacing));
  // Ties are broken, so that every library sorts alike.
  std::ranges::sort(spots, {}, [](const Vec2& spot) { return std::array{squareRadiusOf(spot), spot.x, spot.y}; });
  return spots;
}

void Forester::plantTree(const Vec2& spot) {
  // Firs gather in stands. Where a low crown would block the way, a tree with a bare stem may still fit.
  const float firShare = 0.62F + 0.25F * std::sin(spot.x / 13) * std::sin(spot.y / 17);
  const Vec2 scales = Vec2(0.9F, 1) * treeScale_;
  const bool isLow = random_.chance(0.9F) && plant(random_.chance(firShare) ? firs_ : hornbeams_, spot, scales);
  if (!isLow) plant(pick(standards_, random_), spot, scales);
}

void Forester::plantUndergrowth(float halfSize) {
  const Species hazels = raise(4, growHazel, std::min(fineness_, kFinestBush));
  const std::array herbs{raise(2, growFern), raise(4, growFlowers)};
  for (const Vec2& spot : scatter(1.4F, halfSize))
    if (random_.chance(trails_.distanceFrom(spot) < 3.2F ? 0.8F : 0.06F)) plant(hazels, spot, {0.75F, 1});
  for (const Vec2& spot : scatter(0.8F, halfSize * 0.8F))
    if (const float distance = trails_.distanceFrom(spot); distance > -0.3F && distance < 0.9F)
      plant(herbs.at(random_.chance(0.6F) ? 0 : 1), spot, {0.6F, 1}, 1);
}

bool Forester::plant(const Species& species, const Vec2& spot, const Vec2& scales, float leeway) {
  const Model& model = pick(species, random_);
  const float scale = random_.between(scales.x, scales.y);
  if (squareRadiusOf(spot) < Trails::kHalfSize && trails_.distanceFrom(spot) + leeway < model.reach * scale)
    return false;
  draft_.instances.push_back({model.name + ' ' + std::to_string(draft_.instances.size() + 1), model.mesh,
                              standingAt(lifted(spot), headingOf(random_.between(0, kFullTurn)), scale)});
  return true;
}

}  // namespace sightline::demo
