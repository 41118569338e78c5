#include "core/scene/ground/building_feet.h"

#include <algorithm>
#include <cmath>

#include "core/geometry/planar.h"
#include "core/scene/ground/plan_raster.h"
#include "core/support/random.h"

namespace sightline {
namespace {

constexpr float kNarrowestBuilding = 2.5F;
constexpr float kLowestWall = 2;

Vec2 planOf(const Vec3& point) { return {point.x, point.z}; }

float planDistance(const Box& box, const Vec3& point) { return box.distanceTo({point.x, box.min.y, point.z}); }

bool liesOver(const PlacedTriangle& corners, const Vec3& point) {
  const auto side = [&](int from, int to) {
    return signedDoubleArea(planOf(corners[from]), planOf(corners[to]), planOf(point));
  };
  const auto [least, most] = std::minmax({side(0, 1), side(1, 2), side(2, 0)});
  return least > 0 || most < 0;
}

bool isOverVoid(const Scene& scene, const Vec3& point) {
  std::vector<ObjectId> near;
  scene.tree.search([&](const Box& box) { return planDistance(box, point) == 0; },
                    [&](std::uint32_t item) { near.push_back(idAt<ObjectId>(item)); });
  // Ground is most often the plainest thing there.
  std::ranges::sort(near, {}, [&](ObjectId id) { return scene.trianglesOf(id); });
  for (const ObjectId id : near)
    for (std::size_t i = 0; i < scene.trianglesOf(id); ++i)
      if (liesOver(placedTriangle(scene, id, i), point)) return false;
  return true;
}

/// A quick look beside some objects, which spares most scenes the raster.
bool hasVoidBetweenObjects(const Scene& scene) {
  constexpr int kSamples = 64;
  constexpr int kFewestVoid = 4;
  Random random(1);
  int found = 0;
  for (int i = 0; i < kSamples && found < kFewestVoid; ++i) {
    const Box near = scene.objects[random.below(scene.objects.size())].bounds.grown(8).intersection(scene.bounds);
    const Vec3 point{random.between(near.min.x, near.max.x), 0, random.between(near.min.z, near.max.z)};
    found += isOverVoid(scene, point) ? 1 : 0;
  }
  return found >= kFewestVoid;
}

/// In a very large scene, the bottom and the top of each object's box stand in for its triangles.
template <class Visit>
void forEachShape(const Scene& scene, const Visit& visit) {
  constexpr std::uint64_t kMostTriangles = 8'000'000;
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    const Box& box = scene.objects[i].bounds;
    if (scene.objects[i].moves) continue;
    if (scene.triangleCount <= kMostTriangles) {
      forEachPlacedTriangle(scene, idAt<ObjectId>(i), visit);
      continue;
    }
    for (const unsigned level : {0U, 2U})
      for (const unsigned side : {1U, 4U})
        visit(PlacedTriangle{box.corner(level), box.corner(level + side), box.corner(level + 5)});
  }
}

/// In squares of a metre, or as much wider as bounds the work.
PlanRaster rasterOf(const Scene& scene) {
  constexpr double kMostSquares = 2e6;
  constexpr double kMostSteps = 2e7;
  double area = 0;
  double length = 0;
  forEachShape(scene, [&](const PlacedTriangle& corners) {
    area += std::abs(vectorAreaOf(corners).y);
    for (std::size_t i = 0; i < 3; ++i) length += glm::distance(planOf(corners[i]), planOf(corners[(i + 1) % 3]));
  });
  const double size =
      std::max({1.0, std::sqrt(area / kMostSquares), length / kMostSteps, largestComponent(scene.bounds.size()) / 1e6});
  PlanRaster raster(scene.bounds, static_cast<float>(size));
  forEachShape(scene, [&](const PlacedTriangle& corners) { raster.add(corners); });
  return raster;
}

bool isBuilding(const PlanRaster& raster, const PlanRaster::Island& island) {
  const Box bounds = raster.boundsOf(island);
  const auto roofed = std::ranges::count_if(
      island, [&](const PlanRaster::Column& column) { return column.high >= bounds.min.y + kLowestWall; });
  return std::min(bounds.size().x, bounds.size().z) >= kNarrowestBuilding && 2 * roofed > std::ssize(island);
}

/// A game level or a lone building is one island, perhaps with some crumbs around it.
bool makeATown(const std::vector<PlanRaster::Island>& blocks, std::size_t allColumns, TownEvidence evidence) {
  std::size_t built = 0;
  std::size_t largest = 0;
  for (const PlanRaster::Island& block : blocks) {
    built += block.size();
    largest = std::max(largest, block.size());
  }
  return 2 * built > allColumns && (evidence == TownEvidence::Format || 5 * largest < 4 * built);
}

/// Two squares are searched, since eaves may cover the first.
bool isOuterWall(const PlanRaster& raster, const PlanRaster::Column& column) {
  if (column.height() < kLowestWall) return false;
  return std::ranges::any_of(std::array{1, -1, 2, -2}, [&](int step) {
    return !raster.covers(column.square + glm::ivec2(step, 0)) || !raster.covers(column.square + glm::ivec2(0, step));
  });
}

/// Leaves out the walls of bays, bridges and overhangs, which end well above others of the same block.
void addFeet(const PlanRaster& raster, const PlanRaster::Island& block, std::vector<Vec3>& feet) {
  constexpr float kStepInBase = 1.5F;
  constexpr float kSteepestBase = 0.3F;
  const Vec3 lowest = raster.footOf(std::ranges::min(block, {}, &PlanRaster::Column::low));
  std::vector<Box> ends{{lowest, lowest}};
  for (const PlanRaster::Column& column : block)
    if (isOuterWall(raster, column)) ends.push_back({raster.footOf(column), raster.footOf(column)});

  const BoxTree tree(ends);
  for (const Box& end : ends) {
    bool hangs = false;
    tree.search(
        [&](const Box& box) {
          return !hangs && end.min.y - box.min.y > kStepInBase + kSteepestBase * planDistance(box, end.min);
        },
        [&](std::uint32_t) { hangs = true; });
    if (!hangs) feet.push_back(end.min);
  }
}

}  // namespace

std::vector<Vec3> feetOfGroundlessBuildings(const Scene& scene, TownEvidence evidence) {
  const Vec3 size = scene.bounds.size();
  if (scene.objects.empty() || std::min(size.x, size.z) < kNarrowestBuilding || size.y < kLowestWall) return {};
  if (!hasVoidBetweenObjects(scene)) return {};

  const PlanRaster raster = rasterOf(scene);
  std::vector<PlanRaster::Island> blocks = raster.islands([](const PlanRaster::Column&) { return true; });
  std::erase_if(blocks, [&](const PlanRaster::Island& island) { return !isBuilding(raster, island); });
  if (!makeATown(blocks, raster.columns().size(), evidence)) return {};

  std::vector<Vec3> feet;
  for (const PlanRaster::Island& block : blocks) addFeet(raster, block, feet);
  return feet;
}

}  // namespace sightline
