#include "core/walking/opening_spot.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/support/random.h"
#include "core/walking/floor_preference.h"
#include "core/walking/panorama.h"

namespace sightline {
namespace {

constexpr float kNarrowestPlace = 3;  ///< metres

struct Candidate {
  Stance stance;
  float merit = 0;
  bool isRaised = false;  ///< there is a floor below it
};

float widthOf(const Box& bounds) { return std::min(bounds.size().x, bounds.size().z); }

/// Where one can walk to from a spot, and what ends it.
struct Range {
  float area = 0;
  int walls = 0;
  int drops = 0;
};

/// Spreads over a lattice until it has covered about `limit` square metres.
Range rangeFrom(const Footing& footing, const Vec3& feet, float limit) {
  constexpr float kPace = 0.7F;
  std::vector<std::pair<glm::ivec2, Vec3>> reached{{{0, 0}, feet}};
  std::set<std::pair<int, int>> known{{0, 0}};
  Range range;
  for (std::size_t at = 0; at < reached.size() && range.area < limit; ++at) {
    const auto [square, from] = reached[at];
    range.area += kPace * kPace;
    for (const glm::ivec2 step : {glm::ivec2(1, 0), glm::ivec2(-1, 0), glm::ivec2(0, 1), glm::ivec2(0, -1)}) {
      const glm::ivec2 next = square + step;
      if (known.contains({next.x, next.y})) continue;
      const Vec2 goal = Vec2(feet.x, feet.z) + Vec2(next) * kPace;
      if (const std::optional<Vec3> landing = footing.walk(from, goal.x, goal.y)) {
        known.emplace(next.x, next.y);
        reached.emplace_back(next, *landing);
      } else {
        ++(footing.room(from + Vec3(0, 0.5F, 0), Vec3(step.x, 0, step.y), kPace) < kPace ? range.walls : range.drops);
      }
    }
  }
  return range;
}

/// 1 with room to set out and to roam, and less in a closet or before a railing. 0 on a perch above the ground, such as
/// a bough or a shed, which ends in drops rather than walls.
float freedomAt(const Footing& footing, const Candidate& candidate) {
  constexpr float kAmpleArea = 300;
  const Stance& stance = candidate.stance;
  const auto canWalk = [&](float turn, float metres) {
    const Vec3 goal = stance.feet + heading(stance.angle + turn) * metres;
    return footing.walk(stance.feet, goal.x, goal.z).has_value();
  };
  if (!canWalk(0, kNarrowestPlace)) return 0;
  const Range range = rangeFrom(footing, stance.feet, kAmpleArea);
  const bool isPerch = candidate.isRaised && 2 * range.drops > range.walls;
  if (isPerch && range.area < kAmpleArea) return 0;
  const float start = canWalk(0, 6) && canWalk(0.4F, 3) && canWalk(-0.4F, 3) ? 1 : 0.2F;
  return start * (isPerch ? 0.1F : 1) * std::min(range.area / kAmpleArea, 1.0F);
}

/// Built floors are level, and land is wider than it is high. Any other slope is the flank of a model, however large.
bool isGround(const Spot& spot, const Box& sceneBounds) {
  constexpr float kLevel = 0.01F;
  return spot.slope < kLevel || widthOf(sceneBounds) > sceneBounds.size().y;
}

/// Fewer where many objects lie in one place, since a ray there has to test them all.
int triesFor(const Scene& scene) {
  constexpr std::size_t kMostTries = 800;
  constexpr std::size_t kFewestTries = 24;
  constexpr std::size_t kHarmlessCrowd = 100;
  constexpr std::size_t kSamples = 8;
  std::size_t crowd = 1;
  Random random(1);
  for (std::size_t i = 0; i < kSamples; ++i) {
    const Vec3 middle = scene.objects[random.below(scene.objects.size())].bounds.center();
    scene.tree.search([&](const Box& box) { return box.contains(middle); }, [&](std::uint32_t) { ++crowd; });
  }
  return static_cast<int>(std::clamp(kMostTries * kHarmlessCrowd * kSamples / crowd, kFewestTries, kMostTries));
}

/// Rates the floors at the places that it is shown.
class Scout {
 public:
  Scout(const World& world, const Footing& footing) : world_(world), footing_(footing), preference_(world, footing) {}

  void visit(const Vec2& place) {
    constexpr std::size_t kMostFloors = 6;
    const std::vector<Spot> spots = footing_.spotsAt(place.x, place.y);
    for (std::size_t floor = 0; floor < std::min(spots.size(), kMostFloors); ++floor) rate(spots[floor], floor);
  }

  /// Freedom takes many rays and can only lower a merit, so it is measured for the best first.
  std::optional<Stance> best() {
    std::ranges::stable_sort(candidates_, std::greater(), &Candidate::merit);
    std::optional<Stance> found;
    float highest = 0;
    for (const Candidate& candidate : candidates_) {
      if (candidate.merit <= highest) break;
      const float score = candidate.merit * freedomAt(footing_, candidate);
      if (score <= highest) continue;
      highest = score;
      found = candidate.stance;
    }
    return found;
  }

 private:
  void rate(const Spot& spot, std::size_t floorsBelow) {
    const Scene& scene = world_.scene();
    if (!isGround(spot, scene.bounds)) return;
    // The buildings of a town without ground are seen from its streets, or else from the air.
    const bool isBareTown = scene.inferredGround && scene.notes.storeys.empty();
    if (isBareTown && floorsBelow > 0) return;
    const Panorama panorama(world_, footing_, spot.feet, preference_.isBuilding() && footing_.isCovered(spot.feet));
    if (isBareTown && !panorama.isBuiltUp(spot.covered)) return;
    candidates_.push_back({{spot.feet, panorama.bestAngle()},
                           panorama.appeal() * panorama.plausibility() * preference_.of(spot, floorsBelow),
                           floorsBelow > 0});
  }

  const World& world_;
  const Footing& footing_;
  FloorPreference preference_;
  std::vector<Candidate> candidates_;
};

}  // namespace

std::optional<Stance> findOpeningSpot(const World& world, const Footing& footing) {
  const Scene& scene = world.scene();
  if (scene.objects.empty() || widthOf(scene.bounds) < kNarrowestPlace) return std::nullopt;
  Scout scout(world, footing);
  Random random(1);
  for (int left = triesFor(scene); left > 0; --left) {
    // Trying near objects keeps wide empty ground from drawing all the samples.
    const Box near = scene.objects[random.below(scene.objects.size())].bounds.grown(8).intersection(scene.bounds);
    scout.visit(Vec2{random.between(near.min.x, near.max.x), random.between(near.min.z, near.max.z)});
  }
  return scout.best();
}

std::optional<Stance> stanceBehind(const Camera& camera, const Scene& scene, const Footing& footing) {
  constexpr float kHighestHold = 4;
  constexpr float kLeastArea = kNarrowestPlace * kNarrowestPlace;
  const Vec3 eye(camera.eye);
  const std::optional<Floor> floor = footing.floorBelow(eye);
  if (widthOf(scene.bounds) < kNarrowestPlace || !floor || floor->depth > kHighestHold) return std::nullopt;
  const Vec3 feet = eye - Vec3(0, floor->depth, 0);
  if (rangeFrom(footing, feet, kLeastArea).area < kLeastArea) return std::nullopt;
  const Vec3 ahead(camera.axes().ahead);
  return Stance{feet, std::atan2(ahead.z, ahead.x)};
}

}  // namespace sightline
