#pragma once

#include "core/scene/scene.h"
#include "render/gl/programs.h"

namespace sightline {

/// Draws a scene's inferred ground, if it has one. That hides nothing, so it lies behind every object, as the sky does.
class GroundPass {
 public:
  GroundPass(const Scene& scene, gl::Programs& programs);

  void draw(const Camera& camera);

 private:
  const Scene& scene_;
  gl::Programs& programs_;
  gl::VertexArray layout_;
  gl::Buffer vertices_;
  gl::Buffer indices_;
  GLsizei indexCount_ = 0;
};

}  // namespace sightline
