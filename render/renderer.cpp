#include "render/renderer.h"

#include <algorithm>

#include "core/geometry/frustum.h"
#include "core/support/stopwatch.h"
#include "render/draw_order.h"
#include "render/overlays/legend.h"
#include "render/passes/id_pass.h"
#include "render/passes/shape_pass.h"
#include "render/timing/triangle_budget.h"

namespace sightline {
namespace {

/// Keeps a click into a huge forest from stalling the window.
constexpr std::uint64_t kMostTrianglesToPick = 10'000'000;

/// What of a frame fits in its budget, nearest first. Ghosts get what the objects leave over, or a quarter more.
struct Load {
  std::vector<ObjectId> objects;
  std::vector<ObjectId> ghosts;
  std::uint64_t triangles = 0;
  std::uint64_t ghostTriangles = 0;
  bool complete = true;
};

Load loadOf(const Scene& scene, const Frame& frame, std::uint64_t allowance) {
  const std::span<const ObjectId> ghosts =
      frame.annotations == nullptr ? std::span<const ObjectId>() : frame.annotations->ghosts;
  Load load{nearestFirst(scene, frame.view, frame.objects), nearestFirst(scene, frame.view, ghosts)};
  load.triangles = keepWithin(scene, allowance, load.objects);
  load.ghostTriangles =
      keepWithin(scene, std::max(allowance - std::min(allowance, load.triangles), allowance / 4), load.ghosts);
  load.complete = load.objects.size() == frame.objects.size() && load.ghosts.size() == ghosts.size();
  return load;
}

}  // namespace

struct Renderer::Passes {
  const Scene& scene;
  gl::Device device;
  gl::Programs programs{device};
  SurfacePass surfaces{scene, device, programs};
  ShapePass shapes{device, programs};
  gl::VertexArray noVertices;
  std::unique_ptr<gl::Framebuffer> canvas;
  std::unique_ptr<gl::Framebuffer> otherCanvas;  ///< so that two views can take turns
  TriangleBudget budget{device.software ? TriangleBudget::kFewestTriangles : 20'000'000U};

  /// Binds the framebuffer to draw in: the target itself where it will do, which saves a copy.
  GLuint bindCanvas(const Target& target) {
    glViewport(0, 0, target.width, target.height);
    if (device.samples == 0 && gl::hasFloatDepth(target.framebuffer)) return target.framebuffer;
    const auto fits = [&] { return canvas && canvas->hasSize(target.width, target.height); };
    if (!fits()) std::swap(canvas, otherCanvas);
    if (!fits()) canvas = std::make_unique<gl::Framebuffer>(target.width, target.height, GL_RGBA8, device.samples);
    glBindFramebuffer(GL_FRAMEBUFFER, canvas->name());
    return canvas->name();
  }

  /// The sky follows the solid surfaces, so that only the pixels that show it pay for it.
  void drawScene(const View& view, std::span<const ObjectId> objects, bool observed) {
    glClearBufferfv(GL_COLOR, 0, &gl::kHaze.r);
    gl::clearDepth();
    surfaces.drawSolid(view, objects);
    gl::setLayering({.test = gl::DepthTest::NearerOrSame});
    programs[{.shader = gl::Shader::Sky}].use(view.camera, 0);
    glBindVertexArray(noVertices.name());
    glDrawArrays(GL_TRIANGLE_FAN, 0, 6);
    if (observed) shapes.drawFloor(view.camera, scene.bounds);
    surfaces.drawTransparent(view, objects);
  }

  void drawAnnotations(const View& view, const Annotations& annotations, std::span<const ObjectId> ghosts,
                       const Target& target) {
    const std::vector<ObjectId> occluders = nearestFirst(scene, view, annotations.occluders);
    std::vector<ObjectId> selection;
    // A tint would cover what is drawn on the selection's own triangles: the belt, or the end of a line of sight.
    const bool showsBelt = std::ranges::count(annotations.shapes.faces, Role::Culled, &Trace::Face::role) > 0;
    const Vec3 eye(annotations.frustum.value_or(view.camera).eye);
    const bool showsSight = std::ranges::count(annotations.shapes.segments, eye, &Trace::Segment::from) > 0;
    if (annotations.selected && !showsBelt && !showsSight) selection.push_back(*annotations.selected);

    surfaces.drawTinted(view, selection, {colorOf(Role::Selected), 0.5F});
    surfaces.drawTinted(view, occluders, {colorOf(Role::Occluder), 0.45F});
    shapes.draw(view.camera, annotations, target.pixelRatio);
    if (const std::optional<Camera>& shown = annotations.frustum) {
      const float reach = glm::distance(Vec3(shown->eye), scene.bounds.center()) + glm::length(scene.bounds.size()) / 2;
      shapes.drawFrustum(view.camera, *shown, reach, target.pixelRatio);
    }
    drawThroughWalls(view, ghosts, {colorOf(Role::Culled), 0.3F});
    drawThroughWalls(view, occluders, {colorOf(Role::Occluder), 0.25F});
    drawThroughWalls(view, selection, {colorOf(Role::Selected), 0.6F});
    shapes.drawMarks(view.camera, annotations.wrongPixels, target.height);
  }

  /// The objects still hide one another, which keeps a crowd of them readable.
  void drawThroughWalls(const View& view, std::span<const ObjectId> objects, const Vec4& tint) {
    if (objects.empty()) return;
    gl::clearDepth();
    surfaces.drawTinted(view, objects, tint);
  }

  void draw(const Frame& frame, const Load& load, const Target& target) {
    const gl::DrawingState state(device);
    const GLuint drawn = bindCanvas(target);
    drawScene(frame.view, load.objects, frame.annotations != nullptr && frame.annotations->frustum);
    if (frame.annotations != nullptr) drawAnnotations(frame.view, *frame.annotations, load.ghosts, target);
    if (drawn == target.framebuffer) return;
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, target.framebuffer);
    glBlitFramebuffer(0, 0, target.width, target.height, 0, 0, target.width, target.height, GL_COLOR_BUFFER_BIT,
                      GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, target.framebuffer);
  }
};

Renderer::Renderer(const Scene& scene) : passes_(new Passes{scene}) {}

Renderer::~Renderer() = default;

FrameReport Renderer::draw(const Frame& frame, const Target& target) {
  if (target.width < 1 || target.height < 1) return {};
  const Stopwatch stopwatch;
  const std::size_t programsBefore = passes_->programs.compiledCount();
  const std::uint64_t allowance =
      frame.budgetMilliseconds ? passes_->budget.allowanceAfter(frame.spentMilliseconds / *frame.budgetMilliseconds)
                               : frame.mostTriangles;
  const Load load = loadOf(passes_->scene, frame, allowance);
  passes_->draw(frame, load, target);

  // A frame that compiled shaders says nothing about the speed of drawing.
  if (frame.budgetMilliseconds && passes_->programs.compiledCount() == programsBefore) {
    glFinish();
    passes_->budget.learn(load.triangles + load.ghostTriangles, stopwatch.milliseconds() / *frame.budgetMilliseconds);
  }
  return {load.objects.size(), load.triangles, load.complete, load.ghosts.size()};
}

std::optional<ObjectId> Renderer::pick(const View& view, std::span<const ObjectId> objects, const DVec2& point) {
  // A picture of one pixel, through a narrow camera that looks at the point.
  const DVec3& eye = view.camera.eye;
  const View narrow{{eye, eye + view.camera.rayThrough(point.x, point.y), 1, 1}, view.time};
  const Frustum frustum(narrow.camera);
  std::vector<ObjectId> candidates;
  for (const ObjectId object : objects)
    if (frustum.mayShow(passes_->scene.boundsAt(object, view.time))) candidates.push_back(object);

  candidates = nearestFirst(passes_->scene, view, candidates);
  keepWithin(passes_->scene, kMostTrianglesToPick, candidates);

  const GLint bound = gl::integer(GL_DRAW_FRAMEBUFFER_BINDING);
  IdPicture picture;
  IdPass(passes_->device, passes_->surfaces, 1, 1).draw(narrow, candidates, Surfaces::AsDrawn, picture);
  glBindFramebuffer(GL_FRAMEBUFFER, bound);
  return picture.objectAt(0);
}

std::uint64_t Renderer::allowance(double timeSpent) const { return passes_->budget.allowanceAfter(timeSpent); }

std::string Renderer::deviceName() const { return passes_->device.name; }

}  // namespace sightline
