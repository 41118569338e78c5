#include "render/painter.h"

#include <algorithm>
#include <future>

#include "render/draw_order.h"
#include "render/overlays/legend.h"

namespace sightline {

void Painter::useLevels(std::shared_ptr<const Levels> levels) {
  if (levels == levels_) return;
  surfaces.storeSimplified(*levels);
  levels_ = std::move(levels);
}

void Painter::bindCanvas(const Target& target) {
  glViewport(0, 0, target.width, target.height);
  if (device.samples == 0 && gl::hasFloatDepth(target.framebuffer)) return;
  const auto fits = [&] { return canvas_ && canvas_->hasSize(target.width, target.height); };
  if (!fits()) std::swap(canvas_, otherCanvas_);
  if (!fits()) canvas_ = std::make_unique<gl::Framebuffer>(target.width, target.height, GL_RGBA8, device.samples);
  glBindFramebuffer(GL_FRAMEBUFFER, canvas_->name());
}

void Painter::present(const Target& target) {
  if (static_cast<GLuint>(gl::integer(GL_READ_FRAMEBUFFER_BINDING)) == target.framebuffer) return;
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, target.framebuffer);
  glBlitFramebuffer(0, 0, target.width, target.height, 0, 0, target.width, target.height, GL_COLOR_BUFFER_BIT,
                    GL_NEAREST);
  glBindFramebuffer(GL_FRAMEBUFFER, target.framebuffer);
}

void Painter::drawScene(const View& view, const DrawPlan& plan, bool observed) {
  clear();
  drawSolid(view, plan);
  drawBackground(view.camera, observed);
  surfaces.drawTransparent(view, plan.meshes);
}

void Painter::addObjects(const View& view, const DrawPlan& plan) {
  drawSolid(view, plan);
  surfaces.drawTransparent(view, plan.meshes);
}

void Painter::clear() {
  glClearBufferfv(GL_COLOR, 0, &kHaze.r);
  gl::clearDepth();
}

void Painter::drawSolid(const View& view, const DrawPlan& plan) {
  std::future<void> splatting;
  if (!plan.clouds.empty())
    splatting = std::async(std::launch::async, [&] { splat(scene, plan, view.camera, splats_); });
  surfaces.drawSolid(view, plan.meshes);
  if (!splatting.valid()) return;
  splatting.get();
  layers.drawSurfels(splats_);
}

void Painter::drawBackground(const Camera& camera, bool observed) {
  ground_.draw(camera);
  gl::setLayering({.test = gl::DepthTest::NearerOrSame});
  programs[{.shader = gl::Shader::Sky}].use(camera, 0);
  glBindVertexArray(noVertices_.name());
  glDrawArrays(GL_TRIANGLE_FAN, 0, 6);
  if (observed && !scene.inferredGround) shapes_.drawFloor(camera, scene.bounds);
}

void Painter::drawAnnotations(const Annotations& annotations, Planner& planner, PlanRequest request, float pixelRatio) {
  constexpr std::uint64_t kMostTrianglesToTintInFull = 50'000;
  const View view = request.view;
  const double error = request.error;
  const auto planOf = [&](std::span<const ObjectId> objects) {
    request.objects = objects;
    request.exact = true;
    request.error = trianglesIn(scene, objects) > kMostTrianglesToTintInFull ? error : 0;
    return planner.plan(request, levels_.get());
  };
  // A tint would cover what is drawn on the selection's own triangles: the belt, or the end of a line of sight.
  const bool showsBelt = std::ranges::count(annotations.shapes.faces, Role::Culled, &Trace::Face::role) > 0;
  const Vec3 eye(annotations.frustum.value_or(view.camera).eye);
  const bool showsSight = std::ranges::count(annotations.shapes.segments, eye, &Trace::Segment::from) > 0;
  const DrawPlan selection =
      annotations.selected && !showsBelt && !showsSight ? planOf({&*annotations.selected, 1}) : DrawPlan();
  const DrawPlan occluders = planOf(annotations.occluders);

  drawTinted(view, selection, {colorOf(Role::Selected), 0.5F});
  drawTinted(view, occluders, {colorOf(Role::Occluder), 0.45F});
  shapes_.draw(view.camera, annotations, pixelRatio);
  if (const std::optional<Camera>& shown = annotations.frustum) {
    const float reach = glm::distance(Vec3(shown->eye), scene.bounds.center()) + glm::length(scene.bounds.size()) / 2;
    shapes_.drawFrustum(view.camera, *shown, reach, pixelRatio);
  }
  drawThroughWalls(view, planOf(annotations.ghosts), {colorOf(Role::Culled), 0.3F});
  drawThroughWalls(view, occluders, {colorOf(Role::Occluder), 0.25F});
  drawThroughWalls(view, selection, {colorOf(Role::Selected), 0.6F});
  shapes_.drawMarks(view.camera, annotations.wrongPixels, request.resolution.height);
}

void Painter::drawTinted(const View& view, const DrawPlan& plan, const Vec4& tint) {
  surfaces.drawTinted(view, plan.meshes, tint);
  if (plan.clouds.empty()) return;
  splat(scene, plan, view.camera, splats_);
  layers.drawSurfels(splats_, tint);
}

/// The objects still hide one another, which keeps a crowd of them readable.
void Painter::drawThroughWalls(const View& view, const DrawPlan& plan, const Vec4& tint) {
  if (plan.tally.objects == 0) return;
  gl::clearDepth();
  drawTinted(view, plan, tint);
}

}  // namespace sightline
