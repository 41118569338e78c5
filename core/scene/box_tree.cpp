#include "core/scene/box_tree.h"

#include <algorithm>
#include <array>

#include "core/support/parallel.h"

namespace sightline {
namespace {

constexpr int kBins = 16;
using Items = std::span<std::uint32_t>;

float halfArea(const Box& box) {
  const Vec3 size = box.size();
  return size.x * size.y + size.y * size.z + size.z * size.x;
}

struct Bin {
  Box bounds;
  float count = 0;

  void add(const Bin& other) {
    bounds.add(other.bounds);
    count += other.count;
  }
  float cost() const { return count > 0 ? count * halfArea(bounds) : 0; }
};

/// The number of bins on the low side that the surface area heuristic prefers.
int cheapestCut(const std::array<Bin, kBins>& bins) {
  std::array<Bin, kBins> above = bins;
  for (int i = kBins - 2; i >= 0; --i) above[i].add(above[i + 1]);
  Bin below;
  int best = kBins / 2;
  float bestCost = std::numeric_limits<float>::max();
  for (int cut = 1; cut < kBins; ++cut) {
    below.add(bins[cut - 1]);
    const float cost = below.cost() + above[cut].cost();
    if (cost >= bestCost) continue;
    best = cut;
    bestCost = cost;
  }
  return best;
}

template <class Predicate>
std::size_t moveToFront(Items items, const Predicate& predicate) {
  return static_cast<std::size_t>(std::partition(items.begin(), items.end(), predicate) - items.begin());
}

std::size_t splitByPosition(std::span<const Box> boxes, Items items) {
  Box centers;
  for (const std::uint32_t item : items) centers.add(boxes[item].center());
  const Vec3 spread = centers.size();
  int axis = spread.x >= spread.z ? 0 : 2;
  if (spread.y > spread[axis]) axis = 1;
  if (spread[axis] <= 0) return 0;

  const auto binOf = [&](std::uint32_t item) {
    const float share = (boxes[item].center()[axis] - centers.min[axis]) / spread[axis];
    return std::clamp(static_cast<int>(share * kBins), 0, kBins - 1);
  };
  std::array<Bin, kBins> bins;
  for (const std::uint32_t item : items) bins[binOf(item)].add({boxes[item], 1});
  const int cut = cheapestCut(bins);
  return moveToFront(items, [&](std::uint32_t item) { return binOf(item) < cut; });
}

/// Reorders the items into two groups, and returns the size of the first.
std::size_t split(std::span<const Box> boxes, Items items, const Box& bounds) {
  const auto divides = [&](std::size_t count) { return count > 0 && count < items.size(); };
  // A ground plane would inflate every node above it, so such items get a branch of their own.
  const float largeArea = halfArea(bounds) / 2;
  const std::size_t large = moveToFront(items, [&](std::uint32_t item) { return halfArea(boxes[item]) > largeArea; });
  if (divides(large)) return large;
  const std::size_t low = splitByPosition(boxes, items);
  return divides(low) ? low : items.size() / 2;
}

/// Fills in the subtree at `root`, whose items are set. A node's place follows from the counts, so branches can be
/// built at the same time.
void buildBranch(std::span<const Box> boxes, Items allItems, std::span<BoxTree::Node> nodes, std::size_t root) {
  constexpr std::uint32_t kFewestItemsForAThread = 20'000;
  for (std::vector<std::size_t> pending{root}; !pending.empty();) {
    const std::size_t at = pending.back();
    pending.pop_back();
    BoxTree::Node& node = nodes[at];
    const Items items = allItems.subspan(node.firstItem, node.itemCount);
    for (const std::uint32_t item : items) node.bounds.add(boxes[item]);
    if (node.isLeaf()) continue;
    const auto first = static_cast<std::uint32_t>(split(boxes, items, node.bounds));
    const std::array children{at + 1, at + 2 * std::size_t{first}};
    nodes[children[0]] = {.firstItem = node.firstItem, .itemCount = first};
    nodes[children[1]] = {.firstItem = node.firstItem + first, .itemCount = node.itemCount - first};
    if (std::min(first, node.itemCount - first) < kFewestItemsForAThread)
      pending.insert(pending.end(), children.rbegin(), children.rend());
    else
      parallelFor(children.size(), [&](std::size_t i) { buildBranch(boxes, allItems, nodes, children[i]); });
  }
}

}  // namespace

BoxTree::BoxTree(std::span<const Box> boxes) {
  for (std::uint32_t item = 0; item < boxes.size(); ++item)
    if (!boxes[item].empty()) items_.push_back(item);
  if (items_.empty()) return;

  nodes_.resize(2 * items_.size() - 1);
  nodes_.front().itemCount = static_cast<std::uint32_t>(items_.size());
  buildBranch(boxes, items_, nodes_, 0);
}

}  // namespace sightline
