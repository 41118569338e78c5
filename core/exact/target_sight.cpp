#include "core/exact/target_sight.h"

#include <deque>
#include <set>

#include "core/exact/exact_query.h"
#include "core/exact/shield_test.h"
#include "core/geometry/tolerance.h"
#include "core/scene/ray_caster.h"

namespace sightline {
namespace {

constexpr int kFirstRays = 96;
constexpr int kRaysAtOpening = 16;
constexpr Work kWorkOfQuery = 50;
constexpr Work kWorkOfQueryStep = 10;  ///< a split, or a line that the query casts
constexpr Work kFacetsInWork = 16;
/// A part this small, in units of slack, is not halved any more.
constexpr double kSmallestPart = 8;

double slackRound(const TurnedBox& box) {
  return tolerance::slack(static_cast<float>(largestComponent(glm::abs(box.center)) + glm::length(box.halfSize)));
}

class TargetSearch {
 public:
  TargetSearch(const World& world, const TurnedBox& eyes, Work budget) : world_(world), eyes_(eyes), budget_(budget) {}

  TargetSight run(const SightTarget& target) {
    answer_.sight = target.empty() ? Sight::Hidden : sightOfWhole(target);
    if (const auto self = target.object()) occluders_.erase(*self);  // what it hides of itself, others hide too
    if (answer_.sight == Sight::Hidden) answer_.occluders.assign(occluders_.begin(), occluders_.end());
    if (answer_.sight != Sight::Undecided) answer_.lineToBox.reset();
    return answer_;
  }

 private:
  Sight sightOfWhole(const SightTarget& target) {
    answer_.work += static_cast<Work>(target.size()) / kFacetsInWork;
    for (int ray = 0; ray < kFirstRays; ++ray) {
      const DVec3 eye = eyes_.pointAt(randomEyeInCube(random_));
      if (sees(eye, target.randomPoint(random_), target)) return Sight::Visible;
    }
    return isShielded(boxOf(target)) ? Sight::Hidden : sightOfParts(target);
  }

  bool isShielded(const TurnedBox& box) {
    answer_.work += kWorkOfQuery;
    ShieldAnswer shield = world_.shieldTest().between(eyes_, box);
    if (shield.sight != Sight::Hidden) return false;
    occluders_.insert(shield.occluders.begin(), shield.occluders.end());
    answer_.loop = std::move(shield.loop);
    answer_.byShield = true;
    return true;
  }

  /// Large parts come first, so that one which stays in doubt does not use up the budget before another is seen.
  Sight sightOfParts(const SightTarget& target) {
    Sight sight = Sight::Hidden;
    for (std::deque<SightTarget> open{target}; !open.empty(); open.pop_front()) {
      if (answer_.work >= budget_) return Sight::Undecided;
      const SightTarget& part = open.front();
      const TurnedBox box = boxOf(part);
      const SightAnswer found = ask(box);
      occluders_.insert(found.occluders.begin(), found.occluders.end());
      if (found.sight == Sight::Hidden) continue;
      if (found.sight == Sight::Visible && seesThrough(found.witness, part, box)) return Sight::Visible;
      if (largestComponent(box.halfSize) < kSmallestPart * slackRound(box))
        sight = Sight::Undecided;
      else
        addHalves(part, box, open);
    }
    return sight;
  }

  static void addHalves(const SightTarget& part, const TurnedBox& box, std::deque<SightTarget>& open) {
    int longest = 0;
    while (box.halfSize[longest] < largestComponent(box.halfSize)) ++longest;
    for (const double side : {1.0, -1.0})
      if (SightTarget half = part.clipped(box.center, box.axis(longest) * side); !half.empty())
        open.push_back(std::move(half));
  }

  /// Grown, so that a surface which the target lies on does not hide it.
  TurnedBox boxOf(const SightTarget& part) {
    answer_.work += 4 * static_cast<Work>(part.size()) / kFacetsInWork;
    const TurnedBox box = part.bounds();
    return box.grown(slackRound(box));
  }

  ExactAnswer ask(const TurnedBox& box) {
    const Work splits = std::clamp<Work>((budget_ - answer_.work) / kWorkOfQueryStep, 0, ExactQuery::kUsualSplits);
    ExactAnswer found = world_.exactQuery().between(eyes_, box, static_cast<std::uint32_t>(splits));
    answer_.work += kWorkOfQuery + kWorkOfQueryStep * (Work{found.cost.splits} + found.cost.lines);
    return found;
  }

  /// Tries the rays near a free line to the part's box.
  bool seesThrough(const std::array<DVec3, 2>& line, const SightTarget& part, const TurnedBox& box) {
    answer_.lineToBox = line;
    if (meetsObject(line, part, box)) return true;
    for (int ray = 0; ray < kRaysAtOpening; ++ray)
      if (sees(line[0], part.randomPoint(random_), part)) return true;
    return false;
  }

  /// Follows the line on into the box. Beyond that, the object may have parts that are not asked about.
  bool meetsObject(const std::array<DVec3, 2>& line, const SightTarget& part, const TurnedBox& box) {
    if (line[0] == line[1]) return false;
    const DVec3 direction = glm::normalize(line[1] - line[0]);
    const std::optional<RayHit> hit = world_.rays().firstOpaqueHit({line[0], direction});
    if (!hit || hit->object != part.object()) return false;
    const DVec3 end = line[0] + direction * double{hit->distance};
    answer_.witness = {line[0], end};
    return glm::all(glm::lessThanEqual(glm::abs(box.offsetOf(end)), box.halfSize));
  }

  bool sees(const DVec3& eye, const DVec3& point, const SightTarget& target) {
    ++answer_.work;
    const double distance = glm::distance(eye, point);
    // A point just behind another surface, such as the rim of a flat roof, must not pass for seen through rounding.
    const auto reach = static_cast<float>(distance + slackRound({point, DVec3(distance)}));
    const auto hit = distance > 0 ? world_.rays().firstOpaqueHit({eye, (point - eye) / distance, reach}) : std::nullopt;
    const DVec3 end = hit ? glm::mix(eye, point, hit->distance / distance) : point;
    if (hit && hit->object != target.object()) return false;
    answer_.witness = {eye, end};
    return true;
  }

  const World& world_;
  TurnedBox eyes_;
  Work budget_;
  Random random_{1};
  std::set<ObjectId> occluders_;
  TargetSight answer_;
};

}  // namespace

TargetSight sightOf(const World& world, const TurnedBox& eyes, const SightTarget& target, Work budget) {
  return TargetSearch(world, eyes, budget).run(target);
}

}  // namespace sightline
