#pragma once

#include <functional>
#include <memory>

#include "core/geometry/frustum.h"
#include "core/incremental/node_cover.h"

namespace sightline::incremental {

/// A cut through a box tree: hidden nodes and shown ones, below nodes that are open. Only those in the frustum are kept
/// up. The others catch up when they come back into view, or lapse if that takes long.
class Frontier {
 public:
  enum class Status : std::uint8_t { Lapsed, Hidden, Open, Shown };

  /// Distances are those that the eye has travelled.
  struct Node {
    Box bounds;
    std::uint32_t index = 0;  ///< in the tree
    Status status = Status::Lapsed;
    /// The plane at which its outline last closed; none where no crossing was seen to hide it.
    std::optional<PlaneKind> hiddenBy;
    double due = -kNever;
    double lastInView = 0;
    std::unique_ptr<std::array<Node, 2>> children;  ///< while it is open

    double since = 0;           ///< when the status last changed
    double reviewDue = kNever;  ///< when to look for better occluders
    double reviewInterval = 0;
    NodeCover cover;  ///< empty while open or lapsed
  };

  /// With `objects`, the tree's items are that scene's objects, whose triangles may be tested too.
  Frontier(const BoxTree& tree, const OccluderSelector& selector, const Scene* objects);

  /// Forgets everything, for a new walk.
  void reset();
  /// Wakes the nodes in view that are due, and adds the planes that the eye's last step crossed.
  void advance(const Walk& walk, const Frustum& frustum, Crossings& crossings);

  /// The tree's items that are in the frustum and may be visible.
  std::span<const std::uint32_t> shown() const { return shown_; }
  /// The node on the cut that holds an item of the tree.
  const Node& nodeOf(std::uint32_t item) const;
  /// Visits the nodes that are up to date: those in the frustum.
  void forEachNode(const std::function<void(const Node&)>& visit) const;

 private:
  struct Visit {
    Node* node;
    Node* parent;
    bool isWhollyInView;
  };

  void visit(const Visit& visit, Crossings& crossings);
  void wake(Node& node, Node* parent, Crossings& crossings);
  bool keepHidden(Node& node);
  void reviewShown(Node& node, Node* parent, std::optional<PlaneKind> crossing);
  void reviewOpen(Node& node, Node* parent);

  std::size_t trianglesOf(const Node& node) const;
  bool tryToHide(Node& node);
  bool tryTriangles(Node& node);
  bool paysToTestTriangles(const Node& node) const;
  bool isWorthOpening(const Node& node) const;
  void reveal(Node& node);
  void hide(Node& node, Node* parent, std::optional<PlaneKind> crossing);
  void setStatus(Node& node, Status status) const;
  void show(const Node& node);

  const BoxTree& tree_;
  const OccluderSelector& selector_;
  const Scene* objects_;
  Walk walk_;
  double travelledBefore_ = 0;  ///< by the frame before
  Frustum frustum_{Camera{}};
  Node root_;
  std::vector<Visit> pending_;
  std::vector<std::uint32_t> shown_;
  int reviewsLeft_ = 0;
};

}  // namespace sightline::incremental
