#include "render/annotations.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/culling/frustum_culler.h"

namespace sightline {
namespace {

/// Beyond this many boxes the overlay is neither readable nor quick.
constexpr std::size_t kMostBoxes = 1000;

Trace::Cuboid cuboidOf(const Box& box, Role role) {
  const Vec3 half = box.size() * 0.5F;
  return {Transform({half.x, 0, 0}, {0, half.y, 0}, {0, 0, half.z}, box.center()), role};
}

/// The objects that are in the frustum, but were culled.
std::vector<ObjectId> hiddenObjects(const Scene& scene, const View& view, const CullResult& result) {
  std::vector<bool> kept(scene.objects.size());
  for (const ObjectId object : result.visible) kept[indexOf(object)] = true;
  FrustumCuller frustum(scene);
  std::vector<ObjectId> hidden = frustum.cull(view).visible;
  std::erase_if(hidden, [&](ObjectId object) { return kept[indexOf(object)]; });
  return hidden;
}

/// Counts how many of some objects lie below any node of the scene's tree.
class Census {
 public:
  Census(const Scene& scene, std::span<const ObjectId> objects) {
    std::vector<bool> counted(scene.objects.size());
    for (const ObjectId object : objects) counted[indexOf(object)] = true;
    if (scene.tree.nodes().empty()) return;
    for (const std::uint32_t item : scene.tree.itemsOf(scene.tree.nodes().front()))
      before_.push_back(before_.back() + (counted[item] ? 1 : 0));
  }

  std::uint32_t below(const BoxTree::Node& node) const {
    return before_[node.firstItem + node.itemCount] - before_[node.firstItem];
  }

 private:
  std::vector<std::uint32_t> before_{0};
};

/// One box for each hidden object, or for a whole subtree with nothing drawn in it that spans less than `angle`.
std::vector<Box> standingBoxes(const Scene& scene, const Vec3& eye, const Census& hidden, const Census& drawn,
                               float angle) {
  std::vector<Box> boxes;
  scene.tree.descend([&](const BoxTree::Node& node) {
    if (hidden.below(node) == 0) return false;
    const bool merges = hidden.below(node) > 1 && drawn.below(node) == 0 &&
                        glm::length(node.bounds.size()) < angle * node.bounds.distanceTo(eye);
    if (node.isLeaf() || merges) boxes.push_back(node.bounds);
    return !merges;
  });
  return boxes;
}

Trace culledBoxes(const Scene& scene, const View& view, const CullResult& result, std::span<const ObjectId> hidden) {
  const Census hiddenCensus(scene, hidden);
  const Census drawnCensus(scene, result.visible);
  std::vector<Box> boxes;
  for (const float angle : {0.0F, 0.025F, 0.05F, 0.1F, 0.2F, 0.4F}) {
    boxes = standingBoxes(scene, view.camera.eye, hiddenCensus, drawnCensus, angle);
    if (boxes.size() <= kMostBoxes) break;
  }
  for (const ObjectId object : hidden)
    if (scene.object(object).moves) boxes.push_back(scene.boundsAt(object, view.time));

  Trace trace{.caption = fmt::format("Hidden objects in the frustum: {}", hidden.size())};
  if (boxes.size() < hidden.size()) trace.caption += fmt::format(", in {} boxes (far ones share a box)", boxes.size());
  for (const Box& box : boxes) trace.cuboids.push_back(cuboidOf(box, Role::Culled));
  return trace;
}

/// The frustum's four edges as far as the scene goes, and a frame near the eye that shows which way is up.
Trace frustumOutline(const Scene& scene, const Camera& camera) {
  const Vec3 eye(camera.eye);
  const float reach = glm::distance(eye, scene.bounds.center()) + glm::length(scene.bounds.size()) / 2;
  const std::array<Vec3, 4> rays{camera.rayThrough(-1, -1), camera.rayThrough(1, -1), camera.rayThrough(1, 1),
                                 camera.rayThrough(-1, 1)};
  const float frameDistance = std::min(reach / 20, 4.0F);
  Trace trace;
  for (std::size_t i = 0; i < rays.size(); ++i) {
    trace.segments.push_back({eye, eye + rays[i] * reach, Role::Active});
    trace.segments.push_back({eye + rays[i] * frameDistance, eye + rays[(i + 1) % 4] * frameDistance, Role::Active});
  }
  return trace;
}

void append(Trace& all, Trace more) {
  std::ranges::move(more.segments, std::back_inserter(all.segments));
  std::ranges::move(more.faces, std::back_inserter(all.faces));
  std::ranges::move(more.cuboids, std::back_inserter(all.cuboids));
  std::ranges::move(more.pictures, std::back_inserter(all.pictures));
  all.stepCount = std::max(all.stepCount, more.stepCount);
  all.caption += (all.caption.empty() || more.caption.empty() ? "" : "\n") + more.caption;
}

}  // namespace

Annotations annotate(const Scene& scene, Culler& culler, const View& view, const CullResult& result,
                     const AnnotationRequest& request) {
  Annotations annotations{.occluders = request.occluders, .selected = request.selected};
  if (request.xray) annotations.ghosts = hiddenObjects(scene, view, result);
  for (const Overlay overlay : request.overlays)
    append(annotations.shapes, overlay == Overlay::CulledBoxes
                                   ? culledBoxes(scene, view, result, hiddenObjects(scene, view, result))
                                   : culler.trace({overlay, request.step, request.selected}));
  if (request.observed) append(annotations.shapes, frustumOutline(scene, view.camera));
  if (request.selected)
    annotations.shapes.cuboids.push_back(cuboidOf(scene.boundsAt(*request.selected, view.time), Role::Selected));
  return annotations;
}

}  // namespace sightline
