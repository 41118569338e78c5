#pragma once

#include <functional>
#include <memory>
#include <queue>

#include "core/geometry/frustum.h"
#include "core/incremental/node_cover.h"

namespace sightline::incremental {

/// A cut through a box tree: hidden nodes and shown ones, below nodes that are open. A node holds for any direction of
/// view, but if it falls due while outside the frustum it lapses, and is only decided again when it comes back.
class Frontier {
 public:
  enum class Status : std::uint8_t { Hidden, Open, Shown, Lapsed };

  struct Node {
    Status status = Status::Open;
    NodeCover cover;  ///< empty while open or lapsed
    /// The plane at which its outline last closed; none where a new choice of occluders hid it.
    std::optional<PlaneKind> hiddenBy;
    double since = 0;  ///< how far the eye had travelled when the status last changed
    std::uint32_t parent = 0;
    double reviewDue = kNever;  ///< when to look for better occluders
    double reviewInterval = 0;
    double due = kNever;
  };

  /// With `objects`, the tree's items are that scene's objects, whose triangles may be tested too.
  Frontier(const BoxTree& tree, const OccluderSelector& selector, const Scene* objects);

  /// Forgets everything, and opens the tree from its root.
  void rebuild(const Walk& walk, const Frustum& frustum);
  /// Wakes the nodes that the eye's last step has made due, and adds the planes that it crossed.
  void advance(const Walk& walk, const Frustum& frustum, Crossings& crossings);

  /// The nodes, by their place in the tree, whose items may be visible.
  std::span<const std::uint32_t> shown() const { return shown_; }
  /// The node on the cut that holds an item of the tree.
  std::pair<const BoxTree::Node&, const Node&> nodeOf(std::uint32_t item) const;
  void forEachNode(const std::function<void(const Node&)>& visit) const;
  std::size_t size() const { return size_; }

 private:
  using Alarm = std::pair<double, std::uint32_t>;

  std::array<std::uint32_t, 2> childrenOf(std::uint32_t index) const;
  bool isWorthOpening(std::uint32_t index) const;

  bool isInView(std::uint32_t index) const { return frustum_.mayShow(tree_.nodes()[index].bounds); }

  void decide(std::uint32_t index);
  void lapse(std::uint32_t index);
  bool tryToHide(std::uint32_t index);
  void reveal(std::uint32_t index);
  void delist(std::uint32_t index);
  void setStatus(std::uint32_t index, Status status, std::optional<PlaneKind> crossing = {});
  void schedule(std::uint32_t index);

  void wake(std::uint32_t index, Crossings& crossings);
  void review(std::uint32_t index, std::optional<PlaneKind> crossing);
  void closeUpwards(std::uint32_t index, std::optional<PlaneKind> crossing);

  const BoxTree& tree_;
  const OccluderSelector& selector_;
  const Scene* objects_;
  Walk walk_;
  Frustum frustum_{Camera{}};
  std::vector<std::unique_ptr<Node>> nodes_;  ///< null below the cut
  std::size_t size_ = 0;
  std::vector<std::uint32_t> shown_;
  std::vector<std::uint32_t> lapsed_;
  std::priority_queue<Alarm, std::vector<Alarm>, std::greater<>> alarms_;
  int reviewsLeft_ = 0;
};

}  // namespace sightline::incremental
