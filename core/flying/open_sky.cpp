#include "core/flying/open_sky.h"

#include <algorithm>
#include <array>
#include <set>

namespace sightline {
namespace {

constexpr double kPassageMargin = 0.15;  ///< with the lattice, this lets the way through a door
constexpr DVec3 kLatticeSpacing{0.5, 1, 0.5};

/// How wide a shaft of sky must be, and at how many places to look for one.
struct SkySearch {
  double margin = 0;
  std::size_t mostPlaces = 0;
};
constexpr std::array<SkySearch, 3> kSkySearches{{{1, 1500}, {0.4, 6000}, {kPassageMargin, 40'000}}};

bool isPassable(const RayCaster& rays, const DVec3& from, const DVec3& to, double margin = kPassageMargin) {
  return isLineClear(rays, from, to) && hasElbowRoom(rays, from, to, margin);
}

/// Spreads from the eye over a lattice, sideways and up, the nearest places first.
class SkyFlood {
 public:
  SkyFlood(const RayCaster& rays, const DVec3& eye, double skyLevel) : rays_(rays), eye_(eye), skyLevel_(skyLevel) {}

  /// Every step from the eye to the first place under such a shaft, or nothing.
  std::vector<DVec3> find(const SkySearch& search) {
    for (std::size_t at = 0; at < std::min(places_.size(), search.mostPlaces); ++at) {
      const DVec3 point = pointOf(places_[at].cell);
      if (isPassable(rays_, point, {point.x, std::max(skyLevel_, point.y), point.z}, search.margin)) return stepsTo(at);
      if (at == spread_) spreadFrom(spread_++);
    }
    return {};
  }

 private:
  using Cell = std::array<int, 3>;
  struct Place {
    Cell cell{};
    std::size_t previous = 0;
  };

  DVec3 pointOf(const Cell& cell) const { return eye_ + DVec3(cell[0], cell[1], cell[2]) * kLatticeSpacing; }

  void spreadFrom(std::size_t at) {
    const Cell from = places_[at].cell;
    const auto [x, y, z] = from;
    for (const Cell& to : {Cell{x + 1, y, z}, {x - 1, y, z}, {x, y, z + 1}, {x, y, z - 1}, {x, y + 1, z}}) {
      if (reached_.contains(to) || !isPassable(rays_, pointOf(from), pointOf(to))) continue;
      reached_.insert(to);
      places_.push_back({to, at});
    }
  }

  std::vector<DVec3> stepsTo(std::size_t at) const {
    std::vector<DVec3> steps;
    for (; at > 0; at = places_[at].previous) steps.push_back(pointOf(places_[at].cell));
    steps.push_back(eye_);
    std::ranges::reverse(steps);
    return steps;
  }

  const RayCaster& rays_;
  DVec3 eye_;
  double skyLevel_;
  std::vector<Place> places_{Place{}};
  std::set<Cell> reached_{Cell{}};
  std::size_t spread_ = 0;  ///< how many places have had their neighbours tried
};

/// Goes from each corner straight to the last step that can be reached from it.
std::vector<DVec3> cornersAmong(const std::vector<DVec3>& steps, const RayCaster& rays) {
  std::vector<DVec3> corners{steps.front()};
  for (std::size_t at = 0; at + 1 < steps.size();) {
    std::size_t next = steps.size() - 1;
    while (next > at + 1 && !isPassable(rays, steps[at], steps[next])) --next;
    corners.push_back(steps[next]);
    at = next;
  }
  return corners;
}

}  // namespace

bool isLineClear(const RayCaster& rays, const DVec3& from, const DVec3& to) {
  // A line that ends exactly on a surface counts as touching it.
  constexpr double kOvershoot = 0.02;
  const double length = glm::distance(from, to);
  return length == 0 || !rays.firstHit({from, (to - from) / length, static_cast<float>(length + kOvershoot)});
}

bool hasElbowRoom(const RayCaster& rays, const DVec3& from, const DVec3& to, double margin) {
  if (from == to) return true;
  const Camera::Axes axes = Camera{from, to}.axes();
  return std::ranges::all_of(std::array{axes.right, -axes.right, axes.up, -axes.up}, [&](const DVec3& side) {
    return isLineClear(rays, from + side * margin, to + side * margin);
  });
}

std::vector<DVec3> wayToOpenSky(const Scene& scene, const RayCaster& rays, const DVec3& eye) {
  SkyFlood flood(rays, eye, scene.bounds.max.y + 1);
  for (const SkySearch& search : kSkySearches)
    if (const std::vector<DVec3> steps = flood.find(search); !steps.empty()) return cornersAmong(steps, rays);
  return {eye};
}

}  // namespace sightline
