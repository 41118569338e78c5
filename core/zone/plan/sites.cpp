#include "core/zone/plan/sites.h"

#include <bit>
#include <limits>
#include <optional>

#include "core/scene/ids.h"

namespace sightline::zone {
namespace {

constexpr double kUnitsPerSpacing = 1024;
constexpr int kSeparation = 768;
constexpr int kAnchorRange = 1 << 22;
constexpr int kObserverRange = 1 << 24;
constexpr int kPostRange = 1 << 25;

LatticeBox siteAround(const LatticePoint& center) { return LatticeBox{center, center}.grown(Sites::kMostHalfWidth); }

/// The sites placed so far, hashed by squares so small that each holds one at most.
class PlacedSites {
 public:
  explicit PlacedSites(std::size_t most) : slots_(std::bit_ceil(2 * most + 2)) {}

  void add(const LatticePoint& center, SiteId site) { slots_[slotOf(squareOf(center))] = {center, site}; }

  /// As large as it may be: it ends halfway to each neighbour, along the axis on which they are farther apart.
  LatticeBox roomAt(const LatticePoint& center) const {
    static_assert(2 * Sites::kMostHalfWidth + Sites::kGap <= 2 * kSeparation);
    LatticeBox room = siteAround(center);
    forNeighbours(center, 2, [&](const Slot& slot) {
      const Direction apart = slot.center - center;
      const int axis = glm::abs(apart.x) > glm::abs(apart.y) ? 0 : 1;
      const int share = (glm::abs(apart[axis]) - Sites::kGap) / 2;
      if (apart[axis] > 0) room.max[axis] = glm::min(room.max[axis], center[axis] + share);
      if (apart[axis] < 0) room.min[axis] = glm::max(room.min[axis], center[axis] - share);
    });
    return room;
  }

  /// Among those that leave no room for another site at `point`.
  std::optional<SiteId> nearestTo(const LatticePoint& point) const {
    std::optional<SiteId> nearest;
    std::int64_t least = std::numeric_limits<std::int64_t>::max();
    forNeighbours(point, 1, [&](const Slot& slot) {
      const Direction apart = glm::abs(slot.center - point);
      if (glm::max(apart.x, apart.y) >= kSeparation || dotOf(apart, apart) >= least) return;
      least = dotOf(apart, apart);
      nearest = slot.site;
    });
    return nearest;
  }

 private:
  static constexpr SiteId kEmpty{std::numeric_limits<std::uint32_t>::max()};
  struct Slot {
    LatticePoint center{0};
    SiteId site = kEmpty;
  };

  template <class Visit>
  void forNeighbours(const LatticePoint& point, int squares, const Visit& visit) const {
    const LatticePoint square = squareOf(point);
    for (int row = -squares; row <= squares; ++row)
      for (int column = -squares; column <= squares; ++column)
        if (const Slot& slot = slots_[slotOf(square + LatticePoint(column, row))]; slot.site != kEmpty) visit(slot);
  }

  static LatticePoint squareOf(const LatticePoint& point) { return (point + 2 * kAnchorRange) / kSeparation; }

  std::size_t slotOf(const LatticePoint& square) const {
    // Blocks of 8 by 8 squares stay together in memory.
    const auto column = static_cast<std::uint64_t>(square.x);
    const auto row = static_cast<std::uint64_t>(square.y);
    const std::uint64_t block = ((row / 8) << 20U) | (column / 8);
    for (std::size_t slot = ((block * 0x9E3779B97F4A7C15ULL) >> 32U) * 64 + row % 8 * 8 + column % 8;; slot += 65) {
      slot &= slots_.size() - 1;
      if (slots_[slot].site == kEmpty || squareOf(slots_[slot].center) == square) return slot;
    }
  }

  std::vector<Slot> slots_;
};

PlanBox boundsOfAnchors(std::span<const Vec2> anchors) {
  if (anchors.empty()) return {DVec2(0), DVec2(0)};
  PlanBox bounds{anchors.front(), anchors.front()};
  for (const DVec2 anchor : anchors) bounds = {glm::min(bounds.min, anchor), glm::max(bounds.max, anchor)};
  return bounds;
}

}  // namespace

Sites::Sites(std::span<const Vec2> anchors, double spacing) {
  const PlanBox bounds = boundsOfAnchors(anchors);
  const DVec2 half = (bounds.max - bounds.min) / 2.0;
  origin_ = bounds.min + half;
  unit_ = glm::max(spacing / kUnitsPerSpacing, glm::max(half.x, half.y) / kAnchorRange);

  PlacedSites placed(anchors.size());
  std::vector<std::size_t> crowdedOut;
  siteOfAnchor_.resize(anchors.size());
  for (std::size_t anchor = 0; anchor < anchors.size(); ++anchor) {
    const LatticePoint point = toLattice(anchors[anchor]);
    if (placed.nearestTo(point)) {
      crowdedOut.push_back(anchor);
      continue;
    }
    siteOfAnchor_[anchor] = idAt<SiteId>(boxes_.size());
    placed.add(point, siteOfAnchor_[anchor]);
    boxes_.push_back(siteAround(point));
  }
  for (const std::size_t anchor : crowdedOut)
    if (const auto site = placed.nearestTo(toLattice(anchors[anchor]))) siteOfAnchor_[anchor] = *site;

  for (LatticeBox& box : boxes_) box = placed.roomAt(box.center());

  count_ = boxes_.size();
  for (int post = 0; post < 9; ++post)
    if (post != 4) boxes_.push_back(siteAround(LatticePoint(post % 3 - 1, post / 3 - 1) * kPostRange));
}

bool Sites::admits(const DVec2& point) const {
  return glm::all(glm::lessThan(glm::abs(point - origin_), DVec2(unit_ * kObserverRange)));
}

}  // namespace sightline::zone
