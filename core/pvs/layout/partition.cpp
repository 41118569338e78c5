#include "core/pvs/layout/partition.h"

#include <algorithm>
#include <array>

#include "core/support/random.h"

namespace sightline {
namespace {

/// Height counts for more than width: an eye that rises sees over things.
constexpr Vec3 kAxisWeights{1, 2, 1};

struct CuttingPlane {
  Vec3 point{0};
  Vec3 normal{0};

  bool hasBehind(const EyeSpace& space) const { return glm::dot(space.middle - point, normal) < 0; }
};

/// Reorders the spaces, and gives those behind the plane and the rest.
std::array<EyeSpaces, 2> cut(EyeSpaces spaces, const CuttingPlane& plane) {
  const auto rest = std::ranges::stable_partition(spaces, [&](const EyeSpace& s) { return plane.hasBehind(s); });
  return {spaces.first(spaces.size() - rest.size()), spaces.last(rest.size())};
}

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
  std::optional<CuttingPlane> dividingWall() {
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

/// Across the longest axis of the spaces' cell, between two of the rows in which `count` square groups would lie. None
/// if they are no wider than `finestWidth`.
std::optional<CuttingPlane> planeAcross(EyeSpaces spaces, std::size_t count, float finestWidth) {
  const ViewCell cell = cellAround(spaces, Posture::Standing);
  const Transform frame(cell.frame());
  Box spread;
  for (const EyeSpace& space : spaces) {
    const Vec3 offset = space.middle - cell.center;
    spread.add(Vec3(glm::dot(offset, frame[0]), offset.y, glm::dot(offset, frame[2])));
  }
  const Vec3 size = spread.size() * kAxisWeights;
  if (largestComponent(size) <= finestWidth) return {};
  int axis = 0;
  while (size[axis] < largestComponent(size)) ++axis;
  const auto groups = static_cast<float>(count);
  const float breadth =
      std::max(size.x + size.y + size.z - size[axis] - std::min({size.x, size.y, size.z}), finestWidth);
  const float rows = std::clamp(
      std::round(std::min(std::sqrt(groups * size[axis] / breadth), size[axis] / finestWidth)), 2.0F, groups);
  const float share = std::floor(rows / 2) / rows;
  return CuttingPlane{transformPoint(frame, glm::mix(spread.min, spread.max, share)), frame[axis]};
}

float widthOf(EyeSpaces spaces) {
  Box middles;
  for (const EyeSpace& space : spaces) middles.add(space.middle);
  return largestComponent(middles.size());
}

class Partitioner {
 public:
  Partitioner(const RayCaster& rays, const PartitionGoal& goal) : rays_(rays), goal_(goal) {}

  std::vector<EyeSpaces> groupsOf(EyeSpaces spaces) && {
    for (pending_ = {{spaces, goal_.count}}; !pending_.empty();) {
      Group group = pending_.back();
      pending_.pop_back();
      if (group.count == 1 && isTooLong(group.spaces)) group.count = 2;
      if (!divide(group)) groups_.push_back(group.spaces);
    }
    return std::move(groups_);
  }

 private:
  struct Group {
    EyeSpaces spaces;
    std::size_t count;  ///< of the groups that it may become
  };

  bool isTooLong(EyeSpaces spaces) const {
    return std::isfinite(goal_.longestCell) &&
           2 * largestComponent(cellAround(spaces, Posture::Standing).halfSize) > goal_.longestCell;
  }

  bool divide(const Group& group) {
    constexpr float kBlockedInLargeCell = 0.1F;
    constexpr float kBlockedInSmallCell = 0.25F;
    const auto [spaces, count] = group;
    if (spaces.size() == 1) return false;
    WallFinder finder(rays_, spaces);
    if (count == 1 && widthOf(spaces) > goal_.widestWithWall) {
      const std::optional<CuttingPlane> wall = finder.mainObstacle(kBlockedInLargeCell);
      return wall && share(cut(spaces, *wall), 2);
    }
    if (count == 1 && goal_.leastWeight == 0) return false;
    const std::optional<CuttingPlane> across = count > 1 ? planeAcross(spaces, count, goal_.finestWidth) : std::nullopt;
    const std::optional<CuttingPlane> obstacle =
        finder.mainObstacle(across ? kBlockedInLargeCell : kBlockedInSmallCell);
    if (obstacle && divideAtWall(group, *obstacle, !across)) return true;
    if (const auto wall = finder.dividingWall(); wall && divideAtWall(group, *wall, !across)) return true;
    return across && share(cut(spaces, *across), count);
  }

  /// A cut that takes little off would use up a group, so it waits until the width allows no other.
  bool divideAtWall(const Group& group, const CuttingPlane& wall, bool isLastResort) {
    constexpr double kLeastOfGroup = 0.3;
    auto [light, heavy] = cut(group.spaces, wall);
    if (weightOf(light) > weightOf(heavy)) std::swap(light, heavy);
    if (weightOf(light) < goal_.leastWeight && weightOf(heavy) >= goal_.leastWeight && !light.empty()) {
      pending_.push_back({heavy, group.count});
      return true;
    }
    const bool isFair = weightOf(light) * static_cast<double>(group.count) >= kLeastOfGroup * weightOf(group.spaces);
    return group.count > 1 && (isFair || isLastResort) && share({light, heavy}, group.count);
  }

  /// Gives each side its part of the count.
  bool share(const std::array<EyeSpaces, 2>& sides, std::size_t count) {
    if (sides[0].empty() || sides[1].empty()) return false;
    const double part = weightOf(sides[0]) / (weightOf(sides[0]) + weightOf(sides[1]));
    const std::size_t first = std::clamp<std::size_t>(std::llround(part * static_cast<double>(count)), 1, count - 1);
    pending_.push_back({sides[1], count - first});
    pending_.push_back({sides[0], first});
    return true;
  }

  const RayCaster& rays_;
  const PartitionGoal& goal_;
  std::vector<Group> pending_;
  std::vector<EyeSpaces> groups_;
};

}  // namespace

double weightOf(EyeSpaces spaces) {
  double weight = 0;
  for (const EyeSpace& space : spaces) weight += space.weight;
  return weight;
}

std::vector<EyeSpaces> partition(const RayCaster& rays, EyeSpaces spaces, const PartitionGoal& goal) {
  return Partitioner(rays, goal).groupsOf(spaces);
}

}  // namespace sightline
