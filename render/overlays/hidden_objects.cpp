#include "render/overlays/hidden_objects.h"

#include <algorithm>
#include <queue>

namespace sightline {
namespace {

/// Walks the part of a box tree that reaches into a frustum, the most urgent node first.
template <class Urgency>
class NodeQueue {
 public:
  NodeQueue(const BoxTree& tree, const Frustum& frustum, Urgency urgency) : frustum_(frustum), urgency_(urgency) {
    if (!tree.nodes().empty()) push(tree.nodes().data());
  }

  bool empty() const { return queue_.empty(); }
  std::size_t size() const { return queue_.size(); }

  const BoxTree::Node& pop() {
    const BoxTree::Node& node = *queue_.top().second;
    queue_.pop();
    return node;
  }

  void pushChildren(const BoxTree::Node& node) {
    const BoxTree::Node* first = &node + 1;
    push(first);
    push(first + first->subtreeSize());
  }

 private:
  void push(const BoxTree::Node* node) {
    if (frustum_.mayShow(node->bounds)) queue_.emplace(urgency_(*node), node);
  }

  const Frustum& frustum_;
  Urgency urgency_;
  std::priority_queue<std::pair<float, const BoxTree::Node*>> queue_;
};

}  // namespace

HiddenObjects::HiddenObjects(const Scene& scene, const View& view, std::span<const ObjectId> drawn)
    : scene_(scene), view_(view), frustum_(view.camera), isDrawn_(scene, drawn) {
  scene.tree.descend([&](const BoxTree::Node& node) {
    const Containment containment = frustum_.classify(node.bounds);
    if (containment == Containment::Partly && !node.isLeaf()) return true;
    if (containment != Containment::Outside) standingCount_ += node.itemCount;
    return false;
  });
  for (const ObjectId id : drawn) {
    const Object& object = scene.object(id);
    if (object.moves || !frustum_.mayShow(object.bounds)) continue;
    standingCount_ -= std::min<std::size_t>(standingCount_, 1);
    farthestDrawn_ = std::max(farthestDrawn_, object.bounds.distanceTo(view.camera.eye));
  }
  for (const Mover& mover : scene.traffic.movers())
    if (!isDrawn_(mover.object) && frustum_.mayShow(scene.boundsAt(mover.object, view.time)))
      moving_.push_back(mover.object);
}

std::vector<ObjectId> HiddenObjects::nearest(std::size_t mostObjects, std::uint64_t mostTriangles) const {
  std::vector<ObjectId> found;
  std::uint64_t triangles = 0;
  NodeQueue queue(scene_.tree, frustum_,
                  [&](const BoxTree::Node& node) { return -node.bounds.distanceTo(view_.camera.eye); });
  while (!queue.empty() && found.size() < std::min(mostObjects, standingCount_) && triangles < mostTriangles) {
    const BoxTree::Node& node = queue.pop();
    const auto object = idAt<ObjectId>(scene_.tree.itemsOf(node).front());
    if (!node.isLeaf()) {
      queue.pushChildren(node);
    } else if (!isDrawn_(object)) {
      found.push_back(object);
      triangles += scene_.trianglesOf(object);
    }
  }
  found.insert(found.end(), moving_.begin(), moving_.end());
  return found;
}

std::vector<Box> HiddenObjects::boxes(std::size_t most) const {
  constexpr float kMustOpen = std::numeric_limits<float>::infinity();
  const auto apparentSize = [&](const BoxTree::Node& node) {
    const float size = glm::length(node.bounds.size());
    if (holdsDrawn(node)) return kMustOpen;
    return node.isLeaf()
               ? 0
               : size / std::max(size + node.bounds.distanceTo(view_.camera.eye), std::numeric_limits<float>::min());
  };
  std::vector<Box> found;
  NodeQueue queue(scene_.tree, frustum_, apparentSize);
  while (standingCount_ > 0 && !queue.empty()) {
    const BoxTree::Node& node = queue.pop();
    const bool drawn = holdsDrawn(node);
    const bool hasRoom = standingCount_ <= most || found.size() + queue.size() + 2 <= most;
    if (!node.isLeaf() && (drawn || hasRoom))
      queue.pushChildren(node);
    else if (!drawn)
      found.push_back(node.bounds);
  }
  for (const ObjectId object : moving_) found.push_back(scene_.boundsAt(object, view_.time));
  return found;
}

bool HiddenObjects::holdsDrawn(const BoxTree::Node& node) const {
  return node.bounds.distanceTo(view_.camera.eye) <= farthestDrawn_ &&
         std::ranges::any_of(scene_.tree.itemsOf(node),
                             [&](std::uint32_t item) { return isDrawn_(idAt<ObjectId>(item)); });
}

}  // namespace sightline
