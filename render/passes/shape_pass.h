#pragma once

#include "render/gl/programs.h"
#include "render/overlays/annotations.h"

namespace sightline {

/// Draws a trace over the scene in the bound framebuffer: boldly where it is in plain view, and more faintly where the
/// scene hides it.
class ShapePass {
 public:
  ShapePass(const gl::Device& device, gl::Programs& programs);

  void draw(const Camera& camera, const Annotations& annotations, float pixelRatio);
  /// Fills what is still empty of the box's underside, so that an observer sees where culled ground would be.
  void drawFloor(const Camera& camera, const Box& bounds);
  /// The frustum of `shown`: a pyramid at its eye that is easy to find from `camera`, and edges that are `reach` long.
  void drawFrustum(const Camera& camera, const Camera& shown, float reach, float pixelRatio);
  void drawMarks(const Camera& camera, const Marks& marks, int pictureHeight);

 private:
  struct Vertex;
  struct Opacity {
    float inView, hidden;
  };

  void drawFaces(const Camera& camera, const Trace& trace);
  void drawLines(const Camera& camera, const Annotations& annotations, float pixelRatio);
  void drawRimmed(const Camera& camera, std::span<const Vertex> lines, float width, float pixelRatio,
                  float hiddenOpacity);
  void setLineWidth(float pixels) const;
  void drawPicture(const Camera& camera, const Trace::Picture& picture);
  void submit(const Camera& camera, GLenum primitive, std::span<const Vertex> vertices, Opacity opacity, bool textured);

  const gl::Device& device_;
  gl::Programs& programs_;
  gl::Buffer vertices_;
  gl::VertexArray layout_;
};

}  // namespace sightline
