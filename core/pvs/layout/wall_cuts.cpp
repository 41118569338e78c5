#include "core/pvs/layout/wall_cuts.h"

#include <algorithm>

#include "core/support/random.h"

namespace sightline {
namespace {

/// Looks for a surface to cut one group of spaces along, by trying sight lines between them.
class WallFinder {
 public:
  WallFinder(const RayCaster& rays, EyeSpaces spaces) : rays_(rays), spaces_(spaces), random_(spaces.size()) {}

  /// If at least this share of all sight lines is blocked, the obstacle whose plane divides the group most evenly.
  std::optional<CuttingPlane> mainObstacle(float leastBlockedShare) {
    constexpr int kSightLines = 48;
    std::optional<CuttingPlane> best;
    std::size_t bestBalance = 0;
    float blocked = 0;
    for (int i = 0; i < kSightLines; ++i) {
      const EyeSpace& from = anyOf(spaces_);
      const std::optional<CuttingPlane> obstacle = obstacleBetween(from, anyOf(spaces_));
      if (!obstacle) continue;
      ++blocked;
      const std::size_t behind = std::ranges::count_if(spaces_, [&](const auto& s) { return obstacle->hasBehind(s); });
      const std::size_t balance = std::min(behind, spaces_.size() - behind);
      if (balance <= bestBalance) continue;
      bestBalance = balance;
      best = obstacle;
    }
    return blocked >= leastBlockedShare * kSightLines ? best : std::nullopt;
  }

  /// A wall that shuts off some spaces, however few: a cell that kept them would see both of its sides.
  std::optional<CuttingPlane> partition() {
    constexpr std::size_t kMostSuspects = 8;
    std::vector<CuttingPlane> suspects;
    for (const EyeSpace& space : spaces_) {
      if (space.wallYaws.empty()) continue;
      if (const auto obstacle = obstacleBetween(space, anyOf(spaces_))) suspects.push_back(*obstacle);
    }
    for (std::size_t i = 0; i < suspects.size(); i += suspects.size() / kMostSuspects + 1)
      if (blocksAllAcross(suspects[i])) return suspects[i];
    return std::nullopt;
  }

 private:
  const EyeSpace& anyOf(EyeSpaces spaces) { return spaces[random_.below(spaces.size())]; }

  std::optional<CuttingPlane> obstacleBetween(const EyeSpace& from, const EyeSpace& to) const {
    const float length = glm::distance(from.middle, to.middle);
    if (!std::isnormal(length)) return std::nullopt;
    const Vec3 direction = (to.middle - from.middle) / length;
    const std::optional<RayHit> hit = rays_.firstOpaqueHit({from.middle, direction, length});
    if (!hit) return std::nullopt;
    return CuttingPlane{from.middle + direction * hit->distance, hit->normal};
  }

  bool blocksAllAcross(const CuttingPlane& plane) {
    constexpr int kSightLines = 16;
    const auto [behind, before] = cut(spaces_, plane);
    if (behind.empty() || before.empty()) return false;
    for (int i = 0; i < kSightLines; ++i) {
      const EyeSpace& from = anyOf(behind);
      if (!obstacleBetween(from, anyOf(before))) return false;
    }
    return true;
  }

  const RayCaster& rays_;
  EyeSpaces spaces_;
  Random random_;
};

std::optional<CuttingPlane> wallThrough(const RayCaster& rays, EyeSpaces spaces, float finestWidth) {
  constexpr float kBlockedInLargeCell = 0.1F;
  constexpr float kBlockedInSmallCell = 0.25F;
  Box spread;
  for (const EyeSpace& space : spaces) spread.add(space.middle);
  WallFinder finder(rays, spaces);
  const std::optional<CuttingPlane> obstacle =
      finder.mainObstacle(largestComponent(spread.size()) > finestWidth ? kBlockedInLargeCell : kBlockedInSmallCell);
  return obstacle ? obstacle : finder.partition();
}

}  // namespace

std::array<EyeSpaces, 2> cut(EyeSpaces spaces, const CuttingPlane& plane) {
  const auto rest = std::ranges::stable_partition(spaces, [&](const EyeSpace& s) { return plane.hasBehind(s); });
  return {spaces.first(spaces.size() - rest.size()), spaces.last(rest.size())};
}

std::vector<EyeSpaces> separateAtWalls(const RayCaster& rays, EyeSpaces spaces, float finestWidth) {
  std::vector<EyeSpaces> groups;
  for (std::vector<EyeSpaces> pending{spaces}; !pending.empty();) {
    const EyeSpaces group = pending.back();
    pending.pop_back();
    if (const std::optional<CuttingPlane> wall = wallThrough(rays, group, finestWidth))
      for (const EyeSpaces side : cut(group, *wall)) pending.push_back(side);
    else
      groups.push_back(group);
  }
  return groups;
}

}  // namespace sightline
