#include "core/io/misfit/units.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/io/misfit/surface_census.h"
#include "core/scene/ground/plan_raster.h"
#include "core/scene/ray_caster.h"
#include "core/support/random.h"
#include "core/walking/winding.h"

namespace sightline {
namespace {

/// The smallest first.
constexpr std::array<LengthUnit, 4> kCommonUnits{
    {{"millimetres", 0.001}, {"centimetres", 0.01}, {"inches or a game's units", 0.0254}, {"decimetres", 0.1}}};
constexpr std::size_t kFirstGameUnit = 2;

/// Towers are higher than this and dams longer, but hardly anything is both, all round.
constexpr float kGiantHeight = 60;
constexpr float kGiantLength = 200;
constexpr std::size_t kRoomSamples = 600;
constexpr float kLowestRoom = 1.9F;
constexpr float kHighestHouse = 25;
constexpr float kHighestSkyline = 400;  ///< for half of a city's buildings
constexpr float kHighestStructure = 1000;

float quantileOf(std::vector<float> values, float share) {
  const auto at = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<float>(values.size()));
  std::ranges::nth_element(values, at);
  return *at;
}

/// The share of the triangles that are in objects of at least this height. A stray or a sky box has few.
double shareHigherThan(const Scene& scene, float height) {
  std::uint64_t triangles = 0;
  for (const ObjectRun& whole : wholesOf(scene)) triangles += whole.bounds.size().y >= height ? whole.triangles : 0;
  return static_cast<double>(triangles) / static_cast<double>(scene.triangleCount);
}

/// What the plumb faces say about the size of what was built.
class Walls {
 public:
  explicit Walls(const Scene& scene)
      : width_(std::max(scene.bounds.size().x, scene.bounds.size().z)),
        square_(std::max(4.0F, width_ / 1000)),
        raster_(scene.bounds, square_) {
    forSampledTriangles(scene, allObjectsOf(scene), [&](const PlacedTriangle& corners) {
      const DVec3 facing = vectorAreaOf(corners);
      if (std::abs(facing.y) >= 0.01 * glm::length(facing)) return;
      raster_.add(corners);
      const auto [low, high] = std::minmax({corners[0].y, corners[1].y, corners[2].y});
      ++faces_;
      facesOnGrid_ += high - low >= 8 && std::fmod(high - low, 8.0F) == 0 && std::fmod(high - low, 5.0F) != 0 ? 1 : 0;
    });
    const Vec3 rim(2 * square_, -1, 2 * square_);
    const Box inside{scene.bounds.min + rim, scene.bounds.max - rim};
    for (const PlanRaster::Column& column : raster_.columns())
      (inside.contains(raster_.footOf(column)) ? inner_ : outer_).push_back(column.height());
  }

  /// Those at the scene's rim may be a sky box, or the cut sides of a piece of land.
  bool areMostlyInside() const { return inner_.size() > outer_.size() / 2; }
  /// The height that this share of them does not exceed.
  float height(float share) const { return quantileOf(areMostlyInside() ? inner_ : outer_, share); }

  /// Whether giant ones join up around a good part of the scene, as the towers of a city do not.
  bool encloseAGiantPlace() const {
    const auto isGiant = [](const PlanRaster::Column& column) { return column.height() > kGiantHeight; };
    return std::ranges::any_of(raster_.islands(isGiant), [&](const PlanRaster::Island& island) {
      const Vec3 size = raster_.boundsOf(island).size();
      return std::max(size.x, size.z) > std::max(kGiantLength, width_ / 5) &&
             std::min(size.x, size.z) > kGiantLength / 2;
    });
  }

  bool areMostlyOfHouses() const { return !inner_.empty() && quantileOf(inner_, 0.7F) < kHighestHouse; }
  /// Level editors snap to powers of two, and metric drawings to fives.
  bool areOnAGameGrid() const { return 4 * facesOnGrid_ > faces_; }

 private:
  float width_;
  float square_;
  PlanRaster raster_;
  std::vector<float> inner_;  ///< the heights of the raster's columns
  std::vector<float> outer_;
  std::size_t faces_ = 0;
  std::size_t facesOnGrid_ = 0;
};

/// The largest gap on a plumb line between a ceiling and a floor that face each other.
float headroomAt(const World& world, const Vec2& place) {
  constexpr int kMostLayers = 64;
  const Box& bounds = world.scene().bounds;
  const float skip = bounds.size().y / 10'000;
  Ray ray{{place.x, bounds.max.y + 1, place.y}, {0, -1, 0}};
  float largest = 0;
  bool isUnderCeiling = false;
  for (int layer = 0; layer < kMostLayers; ++layer) {
    const std::optional<RayHit> hit = world.rays().firstHit(ray);
    if (!hit) break;
    const bool isFloor = isFrontFace(world.scene(), *hit);
    if (isFloor && isUnderCeiling) largest = std::max(largest, hit->distance + skip);
    isUnderCeiling = !isFloor;
    ray.origin.y -= hit->distance + skip;
  }
  return largest;
}

/// The heights of a sample of rooms, in rising order. None for a scene that is mostly in the open air.
std::vector<float> roomHeightsOf(const World& world) {
  const Scene& scene = world.scene();
  Random random(1);
  std::vector<float> rooms;
  for (std::size_t i = 0; i < kRoomSamples; ++i) {
    const Box& near = i % 2 == 0 ? scene.bounds : scene.objects[random.below(scene.objects.size())].bounds;
    const Vec2 place{random.between(near.min.x, near.max.x), random.between(near.min.z, near.max.z)};
    if (const float room = headroomAt(world, place); room > kLowestRoom) rooms.push_back(room);
  }
  std::ranges::sort(rooms);
  return rooms.size() < kRoomSamples / 10 ? std::vector<float>() : rooms;
}

/// Halls may have any height, so a low one counts. Weighing by height passes over the gaps under furniture.
float usualHeightOf(const std::vector<float>& rooms) {
  double left = std::accumulate(rooms.begin(), rooms.end(), 0.0) / 5;
  return *std::ranges::find_if(rooms, [&](float room) { return (left -= room) <= 0; });
}

bool areGiant(const std::vector<float>& rooms) { return !rooms.empty() && rooms[rooms.size() / 2] >= kHighestHouse; }

/// Whether hardly any is of a person's size, and most are lower than a sky box would be.
bool areAllHalls(const std::vector<float>& rooms, const Scene& scene) {
  constexpr float kLowestHall = 15;
  return rooms[rooms.size() / 10] > kLowestHall && 2 * rooms[rooms.size() / 2] < scene.bounds.size().y;
}

/// A unit that falls a little short still wins where the next would overshoot by far.
LengthUnit smallestUnitMaking(float size, double leastMetres, std::span<const LengthUnit> units) {
  constexpr double kFarTooMuch = 6;
  for (std::size_t i = 0; i + 1 < units.size(); ++i)
    if (size * units[i].metres >= leastMetres || size * units[i + 1].metres > kFarTooMuch * leastMetres)
      return units[i];
  return units.back();
}

std::optional<LengthUnit> unitOfWhatIsBuilt(const World& world, const SurfaceCensus& census) {
  if (census.plumb.y < 0.03 * census.area) return std::nullopt;
  const Walls walls(world.scene());
  const bool isLand = !walls.areMostlyInside() && census.level.y + census.plumb.y < 0.8 * census.area;
  if (isLand || walls.areMostlyOfHouses()) return std::nullopt;

  const auto units = std::span(kCommonUnits).subspan(walls.areOnAGameGrid() ? kFirstGameUnit : 0);
  const std::vector<float> rooms = roomHeightsOf(world);
  const bool hasGiantWalls = walls.height(0.5F) >= kHighestSkyline || walls.encloseAGiantPlace();
  if (areGiant(rooms) && (hasGiantWalls || areAllHalls(rooms, world.scene())))
    return smallestUnitMaking(usualHeightOf(rooms), kLowestRoom, units);
  if (!hasGiantWalls) return std::nullopt;
  // Low rooms show that it is in metres, unless they are only a few crannies among giant walls.
  if (!rooms.empty() && (4 * rooms.size() > kRoomSamples || walls.height(0.5F) < kHighestHouse)) return std::nullopt;
  const bool isTown = world.scene().bounds.size().x > 20 * walls.height(0.8F);
  return smallestUnitMaking(walls.height(0.8F), isTown ? 2.5F * kLowestRoom : kLowestRoom, units);
}

}  // namespace

std::optional<LengthUnit> likelyUnitOf(const World& world) {
  constexpr double kLowestTree = 5;
  const Scene& scene = world.scene();
  const Vec3 size = scene.bounds.size();
  if (size.y < kGiantHeight || std::max(size.x, size.z) < kGiantLength) return std::nullopt;
  if (scene.triangleCount < kFewestTrianglesToJudge || shareHigherThan(scene, kGiantHeight / 2) < 0.1)
    return std::nullopt;

  const SurfaceCensus census(scene, allObjectsOf(scene));
  if (const std::optional<LengthUnit> unit = unitOfWhatIsBuilt(world, census)) return unit;
  // Mountains are as high, but wider still.
  const bool isColossus =
      size.y > std::max(kHighestStructure, std::min(size.x, size.z)) && shareHigherThan(scene, size.y / 10) > 0.5;
  return isColossus ? std::optional(smallestUnitMaking(size.y, kLowestTree, kCommonUnits)) : std::nullopt;
}

}  // namespace sightline
