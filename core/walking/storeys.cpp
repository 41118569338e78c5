#include "core/walking/storeys.h"

#include <algorithm>

#include "core/scene/doors.h"
#include "core/support/random.h"

namespace sightline {
namespace {

constexpr float kLowestStorey = 1.9F;
constexpr float kNarrowestStorey = 3;

template <class Test>
std::vector<ObjectId> sampleOfObjects(const Scene& scene, const Test& isWanted) {
  std::vector<ObjectId> sample;
  for (std::size_t i = 0; i < scene.objects.size(); i += 1 + scene.objects.size() / kMostObjectsOnStoreys)
    if (isWanted(idAt<ObjectId>(i))) sample.push_back(idAt<ObjectId>(i));
  return sample;
}

void join(const Scene& scene, ObjectId id, Storey& storey) {
  storey.members.push_back(id);
  storey.contents.add(scene.object(id).bounds);
  storey.doors += scene.object(id).isDoor ? 1 : 0;
}

bool isWide(const Storey& storey) {
  return std::min(storey.contents.size().x, storey.contents.size().z) >= kNarrowestStorey;
}

template <class Belongs>
std::vector<Storey> statedStoreys(const Scene& scene, const Belongs& belongs) {
  std::vector<double> levels = scene.notes.storeys;
  std::ranges::sort(levels);
  std::vector<Storey> storeys;
  for (const double level : levels) {
    Storey storey{.level = static_cast<float>(level)};
    for (const ObjectId id : sampleOfObjects(scene, [&](ObjectId one) { return belongs(storey, scene.object(one)); }))
      join(scene, id, storey);
    if (isWide(storey)) storeys.push_back(std::move(storey));
  }
  return storeys;
}

bool standsOn(const Storey& storey, const Object& object) {
  return storey.isAt(object.bounds.min.y) && object.bounds.size().y >= kLowestStorey;
}

/// For a model of pipes and ducts alone.
bool hangsIn(const Storey& storey, const Object& object) {
  constexpr float kUsualStorey = 4;
  return object.bounds.center().y > storey.level && object.bounds.center().y < storey.level + kUsualStorey;
}

bool isWallOrDoor(const Scene& scene, ObjectId id) {
  constexpr float kHighestWall = 8;
  const float height = scene.object(id).bounds.size().y;
  if (height < kLowestStorey || height > kHighestWall) return false;
  if (scene.object(id).isDoor) return true;
  const std::optional<UprightPanel> wall = uprightPanelOf(scene, id);
  return wall && wall->width > 1 && wall->thickness < 0.7F;
}

/// Built walls start at the very same height, which the cards of a crown do not.
bool hasWallsInLine(const Scene& scene, const Storey& storey) {
  constexpr std::size_t kFewestWalls = 4;
  const auto isInLine = [&](ObjectId id) {
    return !scene.object(id).isDoor && std::abs(scene.object(id).bounds.min.y - storey.level) < 0.01F;
  };
  const std::size_t walls = std::ranges::count_if(storey.members, isInLine);
  return walls >= std::max(kFewestWalls, storey.members.size() / 4);
}

std::vector<Storey> storeysByWalls(const Scene& scene) {
  const auto footOf = [&](ObjectId id) { return scene.object(id).bounds.min.y; };
  std::vector<ObjectId> walls = sampleOfObjects(scene, [&](ObjectId id) { return isWallOrDoor(scene, id); });
  std::ranges::stable_sort(walls, {}, footOf);
  std::vector<Storey> storeys;
  for (const ObjectId wall : walls) {
    if (storeys.empty() || !storeys.back().isAt(footOf(wall))) storeys.push_back({.level = footOf(wall)});
    join(scene, wall, storeys.back());
  }
  // Outer walls often start a little below the rest.
  for (Storey& storey : storeys) storey.level = footOf(storey.members[storey.members.size() / 2]);
  std::erase_if(storeys, [&](const Storey& one) { return !isWide(one) || !hasWallsInLine(scene, one); });
  return storeys;
}

}  // namespace

std::vector<Storey> storeysOf(const Scene& scene) {
  std::vector<Storey> storeys = statedStoreys(scene, standsOn);
  if (storeys.empty()) storeys = storeysByWalls(scene);
  if (storeys.empty()) storeys = statedStoreys(scene, hangsIn);
  return storeys;
}

bool hasFloorUnder(const Scene& scene, const RayCaster& rays, const Storey& storey, float depth) {
  constexpr int kSamples = 32;
  Random random(1);
  int floored = 0;
  for (int i = 0; i < kSamples; ++i) {
    const Box& member = scene.object(storey.members[random.below(storey.members.size())]).bounds;
    const Box near = member.grown(1.5F).intersection(storey.contents);
    const Vec3 from{random.between(near.min.x, near.max.x), storey.level + kSlabTolerance,
                    random.between(near.min.z, near.max.z)};
    floored += rays.firstHit({from, {0, -1, 0}, kSlabTolerance + depth}) ? 1 : 0;
  }
  return 5 * floored >= 2 * kSamples;  // some rays land on the walls themselves
}

}  // namespace sightline
