#include "core/incremental/frontier.h"

#include <algorithm>

namespace sightline::incremental {
namespace {

/// A box that needs more faces is cheaper to open, or to draw, than to keep hidden. Detailed objects are worth more.
constexpr std::size_t kMostFacesForBox = 8;
constexpr std::size_t kMostFacesForDetailedBox = 16;
constexpr std::size_t kDetailedTriangles = 100;
/// An object's own triangles pay where they are few and it spans this many radians.
constexpr std::size_t kMostTrianglesToTest = 200;
constexpr double kLeastAngleForTriangles = 0.3;
/// A node of a few items that spans less than this many radians is shown whole.
constexpr double kLeastAngleToOpen = 0.1;
constexpr std::uint32_t kMostItemsShownWhole = 4;

/// Metres of travel between looks for better occluders. The wait doubles each time that none is found.
constexpr double kFirstReviewOfShown = 0.5;
constexpr double kFirstReviewOfOpen = 2;
constexpr double kLastReviewOfShown = 2;
constexpr double kLastReviewOfOpen = 32;
/// Reviews can only cull more, so those beyond this many wait for a later frame.
constexpr int kMostReviewsPerFrame = 12;
/// Alarms that no longer apply leave the heap within this many metres.
constexpr double kLongestSleep = 50;

bool looksSmall(const Box& box, const DVec3& eye, double angle) {
  return glm::length(box.size()) < angle * box.distanceTo(eye);
}

}  // namespace

Frontier::Frontier(const BoxTree& tree, const OccluderSelector& selector, const Scene* objects)
    : tree_(tree), selector_(selector), objects_(objects) {}

std::array<std::uint32_t, 2> Frontier::childrenOf(std::uint32_t index) const {
  return {index + 1, index + 1 + tree_.nodes()[index + 1].subtreeSize()};
}

bool Frontier::isWorthOpening(std::uint32_t index) const {
  const BoxTree::Node& node = tree_.nodes()[index];
  return !node.isLeaf() &&
         (node.itemCount > kMostItemsShownWhole || !looksSmall(node.bounds, walk_.eye, kLeastAngleToOpen));
}

void Frontier::rebuild(const Walk& walk, const Frustum& frustum) {
  walk_ = walk;
  frustum_ = frustum;
  nodes_.clear();
  nodes_.resize(tree_.nodes().size());
  shown_.clear();
  lapsed_.clear();
  alarms_ = {};
  size_ = std::min<std::size_t>(nodes_.size(), 1);
  if (nodes_.empty()) return;
  nodes_[0] = std::make_unique<Node>();
  decide(0);
}

void Frontier::decide(std::uint32_t index) {
  if (tryToHide(index))
    setStatus(index, Status::Hidden);
  else
    reveal(index);
}

/// Forgets a node's occluders, and all that is below it.
void Frontier::lapse(std::uint32_t index) {
  for (std::vector pending{index}; !pending.empty();) {
    const std::uint32_t next = pending.back();
    pending.pop_back();
    if (nodes_[next]->status == Status::Open) std::ranges::copy(childrenOf(next), std::back_inserter(pending));
    if (next == index) continue;
    delist(next);
    nodes_[next].reset();
    --size_;
  }
  setStatus(index, Status::Lapsed);
}

void Frontier::delist(std::uint32_t index) {
  if (nodes_[index]->status == Status::Shown) std::erase(shown_, index);
  if (nodes_[index]->status == Status::Lapsed) std::erase(lapsed_, index);
}

bool Frontier::tryToHide(std::uint32_t index) {
  const BoxTree::Node& box = tree_.nodes()[index];
  NodeCover& cover = nodes_[index]->cover;
  const auto first = idAt<ObjectId>(tree_.itemsOf(box).front());
  const std::size_t triangles = objects_ != nullptr ? objects_->trianglesOf(first) : 0;
  const std::size_t mostFaces = triangles >= kDetailedTriangles ? kMostFacesForDetailedBox : kMostFacesForBox;
  if (cover.chooseForBox(selector_, walk_, box.bounds, mostFaces)) return true;
  return objects_ != nullptr && box.isLeaf() && triangles <= kMostTrianglesToTest &&
         !looksSmall(box.bounds, walk_.eye, kLeastAngleForTriangles) &&
         cover.chooseForTriangles(selector_, walk_, *objects_, first);
}

/// Shows or opens a node that could not be hidden, and so on downwards.
void Frontier::reveal(std::uint32_t index) {
  for (std::vector pending{index}; !pending.empty();) {
    const std::uint32_t parent = pending.back();
    pending.pop_back();
    if (!isWorthOpening(parent)) {
      nodes_[parent]->cover.watch(walk_);
      setStatus(parent, Status::Shown);
      continue;
    }
    setStatus(parent, Status::Open);
    for (const std::uint32_t child : childrenOf(parent)) {
      nodes_[child] = std::make_unique<Node>(Node{.parent = parent});
      ++size_;
      if (!isInView(child))
        setStatus(child, Status::Lapsed);
      else if (tryToHide(child))
        setStatus(child, Status::Hidden);
      else
        pending.push_back(child);
    }
  }
}

void Frontier::setStatus(std::uint32_t index, Status status, std::optional<PlaneKind> crossing) {
  Node& node = *nodes_[index];
  delist(index);
  if (status == Status::Shown) shown_.push_back(index);
  if (status == Status::Lapsed) lapsed_.push_back(index);
  if (status == Status::Open || status == Status::Lapsed) node.cover = {};
  node.status = status;
  node.hiddenBy = crossing;
  node.since = walk_.travelled;
  node.due = kNever;
  if (status == Status::Lapsed) return;
  // Nodes that were reached together are reviewed apart.
  node.reviewInterval = (status == Status::Open ? kFirstReviewOfOpen : kFirstReviewOfShown) * (1 + index % 16 / 16.0);
  node.reviewDue = status == Status::Hidden ? kNever : walk_.travelled + node.reviewInterval;
  schedule(index);
}

void Frontier::schedule(std::uint32_t index) {
  Node& node = *nodes_[index];
  // What is due already must wait for the next step.
  node.due = std::clamp(std::min(node.reviewDue, node.cover.due()), walk_.travelled, walk_.travelled + kLongestSleep);
  alarms_.emplace(node.due, index);
}

void Frontier::advance(const Walk& walk, const Frustum& frustum, Crossings& crossings) {
  walk_ = walk;
  frustum_ = frustum;
  reviewsLeft_ = kMostReviewsPerFrame;
  while (!alarms_.empty() && alarms_.top().first < walk.travelled) {
    const auto [due, index] = alarms_.top();
    alarms_.pop();
    if (!nodes_[index] || nodes_[index]->due != due) continue;
    if (isInView(index))
      wake(index, crossings);
    else
      lapse(index);
  }
  std::vector<std::uint32_t> returned;
  std::ranges::copy_if(lapsed_, std::back_inserter(returned), [&](std::uint32_t index) { return isInView(index); });
  for (const std::uint32_t index : returned) decide(index);
}

void Frontier::wake(std::uint32_t index, Crossings& crossings) {
  Node& node = *nodes_[index];

  const std::size_t before = crossings.size();
  node.cover.update(walk_, crossings);
  if (node.status == Status::Hidden) {
    if (node.cover.mend(selector_, walk_) || tryToHide(index))
      schedule(index);
    else
      reveal(index);
  } else if (node.status == Status::Shown && crossings.size() > before && node.cover.parts().front().isHidden()) {
    review(index, crossings.back().kind);
  } else if (walk_.travelled > node.reviewDue && reviewsLeft_ > 0) {
    review(index, {});
  } else {
    schedule(index);
  }
}

/// `crossing` is set when it has just hidden the watched part.
void Frontier::review(std::uint32_t index, std::optional<PlaneKind> crossing) {
  Node& node = *nodes_[index];
  const bool isOpen = node.status == Status::Open;
  node.reviewInterval = std::min(2 * node.reviewInterval, isOpen ? kLastReviewOfOpen : kLastReviewOfShown);
  node.reviewDue = walk_.travelled + node.reviewInterval;
  schedule(index);
  if (isOpen) {
    closeUpwards(index, {});
    return;
  }

  bool hidden = crossing && node.cover.parts().front().occludee().isBox();
  if (!hidden && (crossing || node.cover.isWorthChoosingAgain(selector_, walk_.eye))) {
    --reviewsLeft_;
    hidden = tryToHide(index);
    if (!hidden) node.cover.watch(walk_);
    schedule(index);
  }
  if (hidden) {
    setStatus(index, Status::Hidden, crossing);
    if (index != 0) closeUpwards(node.parent, crossing);
  } else if (isWorthOpening(index)) {
    reveal(index);
  }
}

/// Replaces two children, of which neither shows, by their parent, as far up as that can be hidden too.
void Frontier::closeUpwards(std::uint32_t index, std::optional<PlaneKind> crossing) {
  for (;; index = nodes_[index]->parent) {
    const std::array children = childrenOf(index);
    const auto isSettled = [&](std::uint32_t child) {
      return nodes_[child]->status == Status::Hidden || nodes_[child]->status == Status::Lapsed;
    };
    if (!std::ranges::all_of(children, isSettled)) return;
    --reviewsLeft_;
    if (!tryToHide(index)) {
      nodes_[index]->cover = {};
      return;
    }
    for (const std::uint32_t child : children) {
      delist(child);
      nodes_[child].reset();
    }
    size_ -= children.size();
    setStatus(index, Status::Hidden, crossing);
    if (index == 0) return;
  }
}

std::pair<const BoxTree::Node&, const Frontier::Node&> Frontier::nodeOf(std::uint32_t item) const {
  const std::span<const std::uint32_t> items = tree_.itemsOf(tree_.nodes().front());
  const auto place = std::ranges::find(items, item) - items.begin();
  std::uint32_t index = 0;
  while (nodes_[index]->status == Status::Open) {
    const auto [first, second] = childrenOf(index);
    index = place < tree_.nodes()[second].firstItem ? first : second;
  }
  return {tree_.nodes()[index], *nodes_[index]};
}

void Frontier::forEachNode(const std::function<void(const Node&)>& visit) const {
  tree_.descend([&](const BoxTree::Node& box) {
    const Node& node = *nodes_[static_cast<std::size_t>(&box - tree_.nodes().data())];
    visit(node);
    return node.status == Status::Open;
  });
}

}  // namespace sightline::incremental
