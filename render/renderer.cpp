#include "render/renderer.h"

#include <algorithm>

#include "core/geometry/frustum.h"
#include "render/draw_order.h"
#include "render/painter.h"
#include "render/passes/id_pass.h"

namespace sightline {

Renderer::Renderer(const Scene& scene)
    : painter_(std::make_unique<Painter>(scene)), planner_(scene, painter_->costs()) {}

Renderer::~Renderer() = default;

void Renderer::useLevels(std::shared_ptr<const Levels> levels) { painter_->useLevels(std::move(levels)); }

DrawTally Renderer::draw(const Frame& frame, const Target& target) {
  if (target.width < 1 || target.height < 1) return {};
  const PlanRequest request = frame.planRequest(target.resolution());
  const DrawPlan plan = planner_.plan(request, painter_->levels().get());
  const gl::DrawingState state(painter_->device);
  painter_->bindCanvas(target);
  painter_->drawScene(frame.view, plan, frame.observed());
  if (frame.annotations != nullptr) painter_->drawAnnotations(*frame.annotations, planner_, request, target.pixelRatio);
  Painter::present(target);
  return plan.tally;
}

std::optional<ObjectId> Renderer::pick(const View& view, std::span<const ObjectId> objects, const DVec2& point) {
  constexpr double kFovOfARay = 0.01;
  constexpr std::uint64_t kTrianglesInABatch = 20'000;
  // A picture of one pixel, through a narrow camera that looks at the point.
  const Scene& scene = painter_->scene;
  const DVec3& eye = view.camera.eye;
  const View narrow{{eye, eye + view.camera.rayThrough(point.x, point.y), 1, 1}, view.time};
  const Frustum ray({eye, narrow.camera.target, kFovOfARay, 1});
  std::vector<ObjectId> candidates;
  for (const ObjectId object : objects)
    if (ray.mayShow(scene.boundsAt(object, view.time))) candidates.push_back(object);
  candidates = nearestFirst(scene, view, candidates);

  const GLint bound = gl::integer(GL_DRAW_FRAMEBUFFER_BINDING);
  IdPass ids(painter_->device, painter_->surfaces, 1, 1);
  IdPicture picture;
  std::optional<ObjectId> nearest;
  float nearness = 0;
  for (std::span<const ObjectId> rest = candidates; !rest.empty();) {
    if (scene.boundsAt(rest.front(), view.time).distanceTo(eye) * nearness > kNearDistance) break;
    std::size_t count = 0;
    for (std::uint64_t triangles = 0; count < rest.size() && triangles < kTrianglesInABatch; ++count)
      triangles += scene.trianglesOf(rest[count]);
    ids.draw(narrow, rest.first(count), Surfaces::AsDrawn, picture);
    if (picture.nearness[0] > nearness) {
      nearness = picture.nearness[0];
      nearest = picture.objectAt(0);
    }
    rest = rest.subspan(count);
  }
  glBindFramebuffer(GL_FRAMEBUFFER, bound);
  return nearest;
}

std::string Renderer::deviceName() const { return painter_->device.name; }

}  // namespace sightline
