#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/geometry/box.h"

namespace sightline {

/// A bounding volume hierarchy with one item in each leaf. The same boxes always give the same tree.
class BoxTree {
 public:
  /// Nodes lie in depth-first order, so a node's first child is the next node.
  struct Node {
    Box bounds;
    std::uint32_t firstItem = 0;
    std::uint32_t itemCount = 0;

    bool isLeaf() const { return itemCount == 1; }
    std::uint32_t subtreeSize() const { return 2 * itemCount - 1; }
  };

  BoxTree() = default;
  /// An item is an index into `boxes`. Empty boxes are left out.
  explicit BoxTree(std::span<const Box> boxes);

  std::span<const Node> nodes() const { return nodes_; }
  std::span<const std::uint32_t> itemsOf(const Node& node) const {
    return std::span(items_).subspan(node.firstItem, node.itemCount);
  }

  /// Calls `enter(node)` from the root down, and skips what is below a node for which it returns false.
  template <class Enter>
  void descend(const Enter& enter) const {
    for (std::size_t at = 0; at < nodes_.size();) at += enter(nodes_[at]) ? 1 : nodes_[at].subtreeSize();
  }

  /// Calls `visit(item)` for each item whose box passes `test`, as do all boxes above it.
  template <class Test, class Visit>
  void search(const Test& test, const Visit& visit) const {
    descend([&](const Node& node) {
      if (!test(node.bounds)) return false;
      if (node.isLeaf()) visit(items_[node.firstItem]);
      return true;
    });
  }

 private:
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> items_;
};

}  // namespace sightline
