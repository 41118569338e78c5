#include "core/incremental/frontier.h"

#include <algorithm>
#include <ranges>
#include <utility>

namespace sightline::incremental {
namespace {

/// A box that needs more than this is cheaper to open, or to draw, than to keep hidden. Detailed objects are worth
/// more.
constexpr Effort kLeastEffort{12, 18};
const Effort kMostEffort{48, 96};
constexpr std::size_t kTrianglesWorthAFace = 8;
/// An object's own triangles pay where they are few and it spans this many radians.
constexpr std::size_t kMostTrianglesToTest = 200;
constexpr double kLeastAngleForTriangles = 0.3;
/// A node of a few plain items that spans less than this many radians is shown whole.
constexpr double kLeastAngleToOpen = 0.1;
constexpr std::uint32_t kMostItemsShownWhole = 4;
constexpr std::size_t kMostTrianglesShownWhole = 300;

/// Metres of travel between looks for better occluders. The wait doubles each time that none is found.
constexpr double kFirstReviewOfShown = 1;
constexpr double kFirstReviewOfOpen = 4;
constexpr double kLastReviewOfShown = 4;
constexpr double kLastReviewOfOpen = 32;
/// Reviews can only cull more, so those beyond this many wait for a later frame.
constexpr int kMostReviewsPerFrame = 12;
/// Metres of travel after which a node that is out of view lapses.
constexpr double kLongestAbsence = 16;

bool looksSmall(const Box& box, const DVec3& eye, double angle) {
  return glm::length(box.size()) < angle * box.distanceTo(eye);
}

Frontier::Node undecidedNode(const BoxTree& tree, std::uint32_t index) {
  return {.bounds = tree.nodes()[index].bounds, .index = index};
}

}  // namespace

Frontier::Frontier(const BoxTree& tree, const OccluderSelector& selector, const Scene* objects)
    : tree_(tree), selector_(selector), objects_(objects) {
  reset();
}

void Frontier::reset() {
  if (!tree_.nodes().empty()) root_ = undecidedNode(tree_, 0);
  walk_ = {};
}

void Frontier::advance(const Walk& walk, const Frustum& frustum, Crossings& crossings) {
  travelledBefore_ = std::exchange(walk_, walk).travelled;
  frustum_ = frustum;
  reviewsLeft_ = kMostReviewsPerFrame;
  shown_.clear();
  if (!tree_.nodes().empty()) pending_.push_back({&root_, nullptr, false});
  while (!pending_.empty()) {
    const Visit next = pending_.back();
    pending_.pop_back();
    visit(next, crossings);
  }
}

void Frontier::visit(const Visit& visit, Crossings& crossings) {
  Node& node = *visit.node;
  const Containment containment = visit.isWhollyInView ? Containment::Inside : frustum_.classify(node.bounds);
  if (containment == Containment::Outside) {
    if (node.status != Status::Lapsed && walk_.travelled > node.lastInView + kLongestAbsence)
      node = undecidedNode(tree_, node.index);
    return;
  }
  if (walk_.travelled > node.due) {
    wake(node, visit.parent, crossings);
    node.due = std::max(std::min(node.reviewDue, node.cover.due()), walk_.travelled);
  }
  node.lastInView = walk_.travelled;
  if (node.status == Status::Shown) show(node);
  if (node.status == Status::Open)
    for (Node& child : *node.children) pending_.push_back({&child, &node, containment == Containment::Inside});
}

void Frontier::show(const Node& node) {
  const std::span<const BoxTree::Node> nodes = tree_.nodes();
  for (const BoxTree::Node& below : nodes.subspan(node.index, nodes[node.index].subtreeSize()))
    if (below.isLeaf() && (&below == &nodes[node.index] || frustum_.mayShow(below.bounds)))
      shown_.push_back(tree_.itemsOf(below).front());
}

void Frontier::wake(Node& node, Node* parent, Crossings& crossings) {
  const std::size_t before = crossings.size();
  node.cover.update(walk_, crossings);
  // What it catches up with after an absence was not crossed in this step.
  if (node.lastInView != travelledBefore_) crossings.resize(before);
  const auto crossing = crossings.size() > before ? std::optional(crossings.back().kind) : std::nullopt;
  const bool mayReview = walk_.travelled > node.reviewDue && reviewsLeft_ > 0;
  switch (node.status) {
    case Status::Lapsed:
      if (tryToHide(node))
        hide(node, nullptr, {});
      else
        reveal(node);
      break;
    case Status::Hidden:
      if (!node.cover.isHidden() && !keepHidden(node)) reveal(node);
      break;
    case Status::Shown:
      if (node.cover.isHidden() && !node.cover.isOfTriangles())
        hide(node, parent, crossing);
      else if (node.cover.isHidden() && crossing)
        reviewShown(node, parent, crossing);
      else if (mayReview)
        reviewShown(node, parent, {});
      break;
    case Status::Open:
      if (mayReview) reviewOpen(node, parent);
      break;
  }
}

/// For a node that an outline has reached.
bool Frontier::keepHidden(Node& node) {
  if (node.cover.mend(selector_, walk_)) return true;
  if (node.cover.isOfTriangles()) return false;
  // A fresh choice for the box would fail at the same free ray.
  return node.cover.witness() ? tryTriangles(node) : tryToHide(node);
}

/// `crossing` is set when it has just hidden the watched group of triangles.
void Frontier::reviewShown(Node& node, Node* parent, std::optional<PlaneKind> crossing) {
  node.reviewInterval = std::min(2 * node.reviewInterval, kLastReviewOfShown);
  node.reviewDue = walk_.travelled + node.reviewInterval;
  bool hidden = false;
  if (crossing || node.cover.isWorthChoosingAgain(selector_, walk_.eye)) {
    --reviewsLeft_;
    hidden = node.cover.isOfTriangles() && paysToTestTriangles(node) ? tryTriangles(node) : tryToHide(node);
    if (!hidden) node.cover.watch(walk_);
  }
  if (hidden)
    hide(node, parent, crossing);
  else if (isWorthOpening(node))
    reveal(node);
}

/// Replaces two children, of which neither shows, by their parent, if that can be hidden too.
void Frontier::reviewOpen(Node& node, Node* parent) {
  node.reviewInterval = std::min(2 * node.reviewInterval, kLastReviewOfOpen);
  node.reviewDue = walk_.travelled + node.reviewInterval;
  const auto mayShow = [](const Node& child) { return child.status == Status::Open || child.status == Status::Shown; };
  if (std::ranges::any_of(*node.children, mayShow)) return;
  --reviewsLeft_;
  if (tryToHide(node))
    hide(node, parent, std::ranges::max_element(*node.children, {}, &Node::since)->hiddenBy);
  else
    node.cover = {};
}

/// Of all its items where they are few, and otherwise of a few.
std::size_t Frontier::trianglesOf(const Node& node) const {
  std::size_t triangles = 0;
  if (objects_ == nullptr) return triangles;
  for (const std::uint32_t item : tree_.itemsOf(tree_.nodes()[node.index]) | std::views::take(kMostItemsShownWhole))
    triangles += objects_->trianglesOf(idAt<ObjectId>(item));
  return triangles;
}

bool Frontier::tryToHide(Node& node) {
  const std::size_t worth = isWorthOpening(node) ? 0 : trianglesOf(node) / kTrianglesWorthAFace;
  const Effort effort{std::clamp(worth, kLeastEffort.faces, kMostEffort.faces),
                      std::clamp(worth, kLeastEffort.edgesOver, kMostEffort.edgesOver)};
  return node.cover.chooseForBox(selector_, walk_, node.bounds, effort) || tryTriangles(node);
}

bool Frontier::tryTriangles(Node& node) {
  const auto object = idAt<ObjectId>(tree_.itemsOf(tree_.nodes()[node.index]).front());
  return paysToTestTriangles(node) && node.cover.chooseForTriangles(selector_, walk_, *objects_, object);
}

bool Frontier::paysToTestTriangles(const Node& node) const {
  return objects_ != nullptr && tree_.nodes()[node.index].isLeaf() && trianglesOf(node) <= kMostTrianglesToTest &&
         !looksSmall(node.bounds, walk_.eye, kLeastAngleForTriangles);
}

bool Frontier::isWorthOpening(const Node& node) const {
  const std::uint32_t items = tree_.nodes()[node.index].itemCount;
  return items > kMostItemsShownWhole || (items > 1 && (!looksSmall(node.bounds, walk_.eye, kLeastAngleToOpen) ||
                                                        trianglesOf(node) > kMostTrianglesShownWhole));
}

/// Shows or opens a node that could not be hidden.
void Frontier::reveal(Node& node) {
  if (!isWorthOpening(node)) {
    node.cover.watch(walk_);
    setStatus(node, Status::Shown);
    return;
  }
  const std::uint32_t first = node.index + 1;
  node.children = std::make_unique<std::array<Node, 2>>(
      std::array{undecidedNode(tree_, first), undecidedNode(tree_, first + tree_.nodes()[first].subtreeSize())});
  node.cover = {};
  setStatus(node, Status::Open);
}

/// With a parent, that is reviewed after the next step.
void Frontier::hide(Node& node, Node* parent, std::optional<PlaneKind> crossing) {
  setStatus(node, Status::Hidden);
  node.hiddenBy = crossing;
  node.children.reset();
  if (parent != nullptr) parent->due = parent->reviewDue = walk_.travelled;
}

void Frontier::setStatus(Node& node, Status status) const {
  node.status = status;
  node.hiddenBy.reset();
  node.since = walk_.travelled;
  // Nodes that were reached together are reviewed apart.
  node.reviewInterval =
      (status == Status::Open ? kFirstReviewOfOpen : kFirstReviewOfShown) * (1 + node.index % 16 / 16.0);
  node.reviewDue = status == Status::Hidden ? kNever : walk_.travelled + node.reviewInterval;
}

const Frontier::Node& Frontier::nodeOf(std::uint32_t item) const {
  const std::span<const std::uint32_t> items = tree_.itemsOf(tree_.nodes().front());
  const auto place = std::ranges::find(items, item) - items.begin();
  const Node* node = &root_;
  while (node->status == Status::Open) {
    const auto& [first, second] = *node->children;
    node = place < tree_.nodes()[second.index].firstItem ? &first : &second;
  }
  return *node;
}

void Frontier::forEachNode(const std::function<void(const Node&)>& visit) const {
  for (std::vector pending{&root_}; !pending.empty();) {
    const Node& node = *pending.back();
    pending.pop_back();
    if (node.status == Status::Lapsed || !frustum_.mayShow(node.bounds)) continue;
    visit(node);
    if (node.status == Status::Open)
      for (const Node& child : *node.children) pending.push_back(&child);
  }
}

}  // namespace sightline::incremental
