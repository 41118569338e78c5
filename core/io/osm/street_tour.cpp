#include "core/io/osm/street_tour.h"

#include <algorithm>
#include <set>

#include "core/demo/kit/stroll.h"
#include "core/io/osm/overlaps.h"

namespace sightline::osm {
namespace {

constexpr float kLongestWalk = 400;
constexpr float kShortestWalk = 30;

/// A segment of a street, in one direction.
struct Leg : Segment {
  float width = 0;
};

std::pair<float, float> keyOf(const Vec2& point) { return {point.x, point.y}; }
std::pair<float, float> startOf(const Leg& leg) { return keyOf(leg.from); }

struct Walk {
  std::vector<Vec3> waypoints;
  float length = 0;
};

class Guide {
 public:
  explicit Guide(const Town& town) : town_(town), footprints_(indexOfFootprints(town.buildings)) {
    for (const Street& street : town.streets)
      for (std::size_t i = 1; i < street.line.size() && !street.form.isPassage; ++i)
        legs_.insert(legs_.end(), {{{street.line[i - 1], street.line[i]}, street.form.width},
                                   {{street.line[i], street.line[i - 1]}, street.form.width}});
    std::ranges::stable_sort(legs_, {}, startOf);
    std::vector<Box> feet;
    feet.reserve(town.trees.size());
    for (const Tree& tree : town.trees) feet.push_back(boundsOf({&tree.foot, 1}));
    trees_ = BoxTree(feet);
  }

  Walk bestWalk() const {
    constexpr std::size_t kMostStartsWeighed = 1000;
    constexpr std::size_t kMostStartsTried = 12;
    std::vector<std::pair<float, const Leg*>> starts;
    for (std::size_t i = 0; i < legs_.size(); i += legs_.size() / kMostStartsWeighed + 1)
      starts.emplace_back(appealOf(legs_[i]), &legs_[i]);
    std::ranges::sort(starts, std::greater());
    Walk best;
    for (std::size_t i = 0; i < std::min(starts.size(), kMostStartsTried) && best.length < kLongestWalk / 2; ++i)
      if (Walk walk = walkFrom(starts[i].second); walk.length > best.length) best = std::move(walk);
    return best;
  }

 private:
  /// High for a long view down a wide street between many tall houses.
  float appealOf(const Leg& leg) const {
    constexpr float kReach = 40;
    const Vec3 ahead = demo::lifted(leg.from + leg.direction() * (kReach / 2));
    float built = 1;
    footprints_.search([&](const Box& bounds) { return bounds.distanceTo(ahead) < kReach; },
                       [&](std::size_t item) {
                         const Building& building = town_.buildings[item];
                         const float size = glm::distance(building.footprint[0][0], building.footprint[0][2]);
                         built += std::min(building.form.top, 20.0F) * std::min(size, 20.0F);
                       });
    return built * std::min(leg.width, 7.0F) * std::min(leg.length(), kReach);
  }

  /// A leg with too much round it to look at counts as blocked.
  bool isClear(const Segment& leg) const {
    constexpr float kElbowRoom = 0.7F;
    const Box way = boundsOf(std::array{leg.from, leg.to}).grown(kElbowRoom);
    constexpr std::size_t kMostSteps = 5000;
    std::size_t steps = 0;
    bool clear = true;
    const auto isNear = [&](const Box& bounds) {
      clear = clear && ++steps < kMostSteps;
      return clear && bounds.overlaps(way);
    };
    trees_.search(isNear, [&](std::size_t item) { clear = leg.distanceTo(town_.trees[item].foot) > kElbowRoom; });
    footprints_.search(isNear, [&](std::size_t item) {
      const Building& building = town_.buildings[item];
      steps += cornersOf(building.footprint);
      clear = steps < kMostSteps;
      for (const Vec2& side : {leg.inward() * kElbowRoom, Vec2(0), leg.inward() * -kElbowRoom})
        clear = clear && (building.form.bottom >= kLevelHeight ||
                          stretchesInside(building.footprint, {leg.from + side, leg.to + side}).empty());
    });
    return clear;
  }

  /// Prefers to go straight on, and to stay in a wide street.
  const Leg* legAfter(const Leg& leg, const std::set<std::pair<float, float>>& visited) const {
    constexpr std::size_t kMostChoices = 12;
    const std::span choices(std::ranges::equal_range(legs_, keyOf(leg.to), {}, startOf));
    const Leg* best = nullptr;
    float bestScore = 0;
    for (const Leg& next : choices.first(std::min(choices.size(), kMostChoices))) {
      const float score = (glm::dot(leg.direction(), next.direction()) + 0.5F) * std::min(next.width, 7.0F);
      if (score <= bestScore || visited.contains(keyOf(next.to)) || !isClear(next)) continue;
      best = &next;
      bestScore = score;
    }
    return best;
  }

  Walk walkFrom(const Leg* leg) const {
    constexpr std::size_t kMostLegs = 100;
    if (!isClear(*leg)) return {};
    Walk walk{{demo::lifted(leg->from)}};
    std::set visited{startOf(*leg)};
    for (; leg != nullptr && walk.length < kLongestWalk && visited.size() < kMostLegs; leg = legAfter(*leg, visited)) {
      walk.waypoints.push_back(demo::lifted(leg->at(std::min(kLongestWalk / leg->length(), 1.0F))));
      walk.length += leg->length();
      visited.insert(keyOf(leg->to));
    }
    return walk;
  }

  const Town& town_;
  BoxTree footprints_;
  BoxTree trees_;
  std::vector<Leg> legs_;  ///< in order of their starts
};

}  // namespace

std::vector<Camera> tourAlongStreets(const Town& town) {
  const Walk walk = Guide(town).bestWalk();
  return walk.length < kShortestWalk ? std::vector<Camera>() : demo::strollThrough(walk.waypoints, 0.1);
}

}  // namespace sightline::osm
