#include "core/walking/plan_tiles.h"

#include <algorithm>

#include "core/scene/ground/inferred_ground.h"

namespace sightline {
namespace {

constexpr float kSmallestTile = 8;
constexpr float kFlatness = 0.3F;

/// Fine tiles are for scenes that need few of them, and even the largest scene gets a bounded number.
std::size_t mostTilesOfSize(float size) { return static_cast<std::size_t>(std::min(size, 32.0F) * 1000); }

Box columnOver(const Vec2& low, float size) {
  const float sky = std::numeric_limits<float>::max();
  return {{low.x, -sky, low.y}, {low.x + size, sky, low.y + size}};
}

/// Bounds what is in the column, but stops looking once that is clearly not flat.
Box contentsOf(const Scene& scene, const Box& column) {
  Box contents;
  scene.tree.search(
      [&](const Box& bounds) {
        return (contents.empty() || contents.size().y <= kFlatness) && bounds.overlaps(column);
      },
      [&](std::uint32_t object) { contents.add(scene.objects[object].bounds.intersection(column)); });
  return contents;
}

/// Halves the tiles, and sorts the quarters into busy, plain and void.
PlanTiles refined(const Scene& scene, const ImpliedFloors& implied, const Box& area, const PlanTiles& coarse) {
  PlanTiles fine{coarse.origin, coarse.tileSize / 2, {}, coarse.plains};
  for (const glm::ivec2& tile : coarse.busy) {
    for (const glm::ivec2 quarter : {glm::ivec2(0, 0), glm::ivec2(1, 0), glm::ivec2(0, 1), glm::ivec2(1, 1)}) {
      const glm::ivec2 child = tile * 2 + quarter;
      const Box column = columnOver(fine.origin + Vec2(child) * fine.tileSize, fine.tileSize).intersection(area);
      if (column.empty()) continue;
      Box contents = contentsOf(scene, column);
      for (const Box& storey : implied.bareStoreys())
        if (storey.overlaps(column)) contents.add(storey.intersection(column));
      const bool isOpen = contents.empty();
      if (scene.inferredGround) contents.add(scene.inferredGround->under(column));
      if (contents.empty()) continue;
      if (isOpen || contents.size().y <= kFlatness)
        fine.plains.push_back(contents);
      else
        fine.busy.push_back(child);
    }
  }
  return fine;
}

}  // namespace

PlanTiles tilePlan(const Scene& scene, const ImpliedFloors& implied, const Box& area) {
  Box whole = scene.bounds;
  if (scene.inferredGround) whole.add(scene.inferredGround->bounds());
  for (const Box& storey : implied.bareStoreys()) whole.add(storey);
  Box plan = area.intersection(whole);
  plan.min.y = whole.min.y;
  plan.max.y = whole.max.y;
  if (plan.empty()) return {};

  constexpr int kMostLevels = 24;
  PlanTiles tiles{.origin = {plan.min.x, plan.min.z}, .tileSize = 2 * kSmallestTile, .busy = {{0, 0}}};
  while (tiles.tileSize < std::max(plan.size().x, plan.size().z)) tiles.tileSize *= 2;
  for (int level = 0; level < kMostLevels && tiles.tileSize > kSmallestTile; ++level) {
    PlanTiles fine = refined(scene, implied, plan, tiles);
    if (fine.busy.size() > mostTilesOfSize(fine.tileSize)) break;
    tiles = std::move(fine);
  }
  return tiles;
}

}  // namespace sightline
