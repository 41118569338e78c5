#include "render/overlays/annotations.h"

#include <fmt/core.h>

#include <algorithm>

#include "render/overlays/hidden_objects.h"

namespace sightline {
namespace {

/// Beyond this many boxes the overlay is neither readable nor quick.
constexpr std::size_t kMostBoxes = 1000;
constexpr std::size_t kMostGhosts = 10'000;
constexpr std::uint64_t kMostGhostTriangles = 5'000'000;

Trace::Cuboid cuboidOf(const Box& box, Role role) {
  const Vec3 half = box.size() * 0.5F;
  return {Transform({half.x, 0, 0}, {0, half.y, 0}, {0, 0, half.z}, box.center()), role};
}

Trace culledBoxes(const HiddenObjects& hidden) {
  const std::vector<Box> boxes = hidden.boxes(kMostBoxes);
  Trace trace{.caption = fmt::format("Hidden objects in the frustum: {}", hidden.count())};
  if (boxes.size() < hidden.count()) trace.caption += fmt::format(", in {} boxes (far ones share a box)", boxes.size());
  for (const Box& box : boxes) trace.cuboids.push_back(cuboidOf(box, Role::Culled));
  return trace;
}

}  // namespace

void addTrace(Trace& all, Trace more) {
  std::ranges::move(more.segments, std::back_inserter(all.segments));
  std::ranges::move(more.faces, std::back_inserter(all.faces));
  std::ranges::move(more.cuboids, std::back_inserter(all.cuboids));
  std::ranges::move(more.pictures, std::back_inserter(all.pictures));
  all.stepCount = std::max(all.stepCount, more.stepCount);
  all.caption += (all.caption.empty() || more.caption.empty() ? "" : "\n") + more.caption;
}

Annotations annotate(const Scene& scene, const View& view, const CullResult& result, const AnnotationRequest& request) {
  Annotations annotations{.occluders = request.occluders, .selected = request.selected};
  if (request.xray) {
    const HiddenObjects hidden(scene, view, result.visible);
    annotations.ghosts = hidden.nearest(kMostGhosts, kMostGhostTriangles);
    annotations.ghostsWanted = hidden.count();
  }
  if (request.culledBoxes) annotations.shapes = culledBoxes(HiddenObjects(scene, view, result.visible));
  if (request.observed) annotations.frustum = view.camera;
  if (request.selected)
    annotations.shapes.cuboids.push_back(cuboidOf(scene.boundsAt(*request.selected, view.time), Role::Selected));
  return annotations;
}

}  // namespace sightline
