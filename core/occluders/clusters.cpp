#include "core/occluders/clusters.h"

#include <algorithm>

namespace sightline {
namespace {

/// Metres. Two vertices that are welded to a third, or to an edge, are closer than this.
constexpr float kWidestGap = 0.002F;

}  // namespace

Clusters::Clusters(const Scene& scene, const Instancing& instancing)
    : scene_(scene), instancing_(instancing), isTaken_(scene.objects.size()) {
  isSpent_.fill(std::vector<bool>(scene.tree.nodes().size()));
}

std::vector<ObjectId> Clusters::take(ObjectId seed) {
  std::vector<ObjectId> cluster{seed};
  isTaken_[indexOf(seed)] = true;
  for (std::size_t i = 0; i < cluster.size(); ++i) takeNeighbours(cluster[i], cluster);
  std::ranges::sort(cluster);
  return cluster;
}

void Clusters::takeNeighbours(ObjectId object, std::vector<ObjectId>& cluster) {
  const bool ofFloor = isFloor(scene_, scene_.object(object).bounds);
  std::vector<bool>& isSpent = isSpent_[ofFloor ? 0 : 1];
  const Box& own = scene_.object(object).bounds;
  const std::span<const BoxTree::Node> nodes = scene_.tree.nodes();
  scene_.tree.descend([&](const BoxTree::Node& node) {
    const auto at = static_cast<std::size_t>(&node - nodes.data());
    // The gap is measured alike from both ends, so a cluster does not depend on its seed.
    const float gap = largestComponent(glm::max(own.min - node.bounds.max, node.bounds.min - own.max));
    if (gap > kWidestGap || isSpent[at]) return false;
    if (!node.isLeaf()) {
      isSpent[at] = isSpent[at + 1] && isSpent[at + 1 + nodes[at + 1].subtreeSize()];
      return true;
    }
    const auto other = idAt<ObjectId>(scene_.tree.itemsOf(node).front());
    if (isLeft(other) && isFloor(scene_, node.bounds) == ofFloor) {
      isTaken_[indexOf(other)] = true;
      cluster.push_back(other);
    }
    isSpent[at] = true;
    return false;
  });
}

}  // namespace sightline
