#include "core/culling/frustum_culler.h"

#include <algorithm>

#include "core/geometry/frustum.h"

namespace sightline {

const CullResult& FrustumCuller::cull(const View& view) {
  view_ = view;
  const Frustum frustum(view.camera);
  std::vector<ObjectId>& visible = result_.visible;
  visible.clear();

  scene_.traffic.regionTree().search(
      [&](const Box& bounds) { return frustum.mayShow(bounds); },
      [&](std::uint32_t region) { scene_.traffic.appendObjectsIn(idAt<RegionId>(region), view.time, visible); });
  std::erase_if(visible, [&](ObjectId mover) { return !frustum.mayShow(scene_.boundsAt(mover, view.time)); });

  scene_.tree.descend([&](const BoxTree::Node& node) {
    const Containment containment = frustum.classify(node.bounds);
    if (containment == Containment::Outside) return false;
    if (containment == Containment::Partly && !node.isLeaf()) return true;
    visible.resize(visible.size() + node.itemCount);
    std::ranges::transform(scene_.tree.itemsOf(node), visible.end() - node.itemCount, idAt<ObjectId>);
    return false;
  });
  return result_;
}

Explanation FrustumCuller::explain(ObjectId object) { return explainByFrustum(scene_, view_, object); }

Explanation explainByFrustum(const Scene& scene, const View& view, ObjectId object) {
  const Frustum frustum(view.camera);
  bool inView = frustum.mayShow(scene.boundsAt(object, view.time));
  if (const Mover* mover = scene.traffic.find(object))
    inView = inView && frustum.mayShow(scene.traffic.regions()[indexOf(scene.traffic.regionOf(*mover, view.time))]);
  if (inView)
    return {.verdict = Verdict::Drawn, .method = "frustum", .text = "Drawn, because its box reaches into the view."};
  return {.verdict = Verdict::OutsideFrustum, .method = "frustum", .text = "Culled, because it is outside the view."};
}

}  // namespace sightline
