#pragma once

#include "render/gl/framebuffer.h"
#include "render/passes/ground_pass.h"
#include "render/passes/layer_pass.h"
#include "render/passes/shape_pass.h"
#include "render/passes/surface_pass.h"
#include "render/renderer.h"

namespace sightline {

/// The passes, and the steps that a frame is made of. The steps draw into the bound framebuffer, and need a
/// `gl::DrawingState`.
class Painter {
 public:
  explicit Painter(const Scene& shown) : scene(shown) {}

  void useLevels(std::shared_ptr<const Levels> levels);
  const std::shared_ptr<const Levels>& levels() const { return levels_; }
  DrawingCosts costs() const { return device.software ? DrawingCosts::ofSoftware() : DrawingCosts::ofCard(); }

  /// Binds the framebuffer to draw in: the target itself where it will do, which saves a copy.
  void bindCanvas(const Target& target);
  /// Brings what was drawn there to the target, and leaves that bound.
  static void present(const Target& target);

  /// All the steps up to the annotations.
  void drawScene(const View& view, const DrawPlan& plan, bool observed);
  /// Adds objects to a picture that has its sky already.
  void addObjects(const View& view, const DrawPlan& plan);
  static void clear();
  /// Inferred ground and the sky follow the solid surfaces, and fill what those left. An observer gets a floor too.
  void drawBackground(const Camera& camera, bool observed);
  /// Where there is much to tint, that is done with the detail of `request`, whose objects are not used.
  void drawAnnotations(const Annotations& annotations, Planner& planner, PlanRequest request, float pixelRatio);

  const Scene& scene;
  gl::Device device;
  gl::Programs programs{device};
  SurfacePass surfaces{scene, device, programs};
  LayerPass layers{programs};

 private:
  void drawSolid(const View& view, const DrawPlan& plan);
  void drawTinted(const View& view, const DrawPlan& plan, const Vec4& tint);
  void drawThroughWalls(const View& view, const DrawPlan& plan, const Vec4& tint);

  std::shared_ptr<const Levels> levels_;
  GroundPass ground_{scene, programs};
  ShapePass shapes_{device, programs};
  gl::VertexArray noVertices_;
  std::unique_ptr<gl::Framebuffer> canvas_;
  std::unique_ptr<gl::Framebuffer> otherCanvas_;  ///< so that two views can take turns
  SplatPicture splats_;
};

}  // namespace sightline
