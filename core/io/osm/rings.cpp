#include "core/io/osm/rings.h"

#include <algorithm>
#include <map>
#include <utility>

namespace sightline::osm {
namespace {

/// Hands out each chain once, by either of its ends.
class LooseChains {
 public:
  explicit LooseChains(std::vector<Chain>& chains) {
    for (Chain& chain : chains)
      if (chain.front() != chain.back()) ends_.insert({{chain.front(), &chain}, {chain.back(), &chain}});
  }

  /// Turned so that it starts there, or empty.
  Chain takeFrom(const Location& start) {
    for (auto end = ends_.lower_bound(start); end != ends_.end() && end->first == start; end = ends_.erase(end)) {
      if (end->second->empty()) continue;
      Chain chain = std::exchange(*end->second, {});
      if (chain.front() != start) std::ranges::reverse(chain);
      return chain;
    }
    return {};
  }

 private:
  std::multimap<Location, Chain*> ends_;
};

}  // namespace

JoinedRings joinRings(std::vector<Chain> chains) {
  const auto isBroken = [](const Chain& chain) {
    return chain.empty() || !std::ranges::all_of(chain, &Location::isKnown);
  };
  JoinedRings joined{.isComplete = std::erase_if(chains, isBroken) == 0};
  LooseChains loose(chains);
  for (Chain& chain : chains) {
    Chain ring = std::exchange(chain, {});
    if (ring.empty()) continue;
    while (ring.front() != ring.back()) {
      const Chain next = loose.takeFrom(ring.back());
      if (next.empty()) break;
      ring.insert(ring.end(), next.begin() + 1, next.end());
    }
    if (ring.front() != ring.back()) {
      joined.isComplete = false;
      continue;
    }
    ring.pop_back();
    joined.rings.push_back(std::move(ring));
  }
  return joined;
}

bool liesWithin(const Ring& inner, const Ring& outer, Effort& effort) {
  effort.spend(inner.size() + outer.size());
  return contains(outer, pointInside({inner}));
}

std::vector<Polygon> nestRings(const std::vector<Ring>& rings, Effort& effort) {
  struct Nested {
    Ring ring;
    double area = 0;
    Box bounds;
    bool isHole = false;
    std::size_t polygon = 0;
  };
  std::vector<Nested> all;
  all.reserve(rings.size());
  for (const Ring& ring : rings) all.push_back({ring, areaOf({ring}), boundsOf(ring)});
  std::ranges::stable_sort(all, std::greater(), &Nested::area);

  std::vector<Polygon> polygons;
  for (auto one = all.begin(); one != all.end(); ++one) {
    const auto parent = std::find_if(std::reverse_iterator(one), all.rend(), [&](const Nested& larger) {
      effort.spend(1);
      return larger.bounds.overlaps(one->bounds) && liesWithin(one->ring, larger.ring, effort);
    });
    if (parent != all.rend() && parent->area == one->area) {  // the same ring, mapped twice
      one->bounds = {};
      continue;
    }
    one->isHole = parent != all.rend() && !parent->isHole;
    one->polygon = one->isHole ? parent->polygon : polygons.size();
    if (!one->isHole) polygons.emplace_back();
    polygons[one->polygon].push_back(one->ring);
  }
  return polygons;
}

}  // namespace sightline::osm
