#pragma once

#include <optional>

#include "render/detail/splatter.h"
#include "render/gl/programs.h"

namespace sightline {

/// A picture with its depth, which can be drawn into and then laid over another.
class Layer {
 public:
  /// Leaves its framebuffer bound. Throws `InputError` when the device has no room for it.
  explicit Layer(const Resolution& resolution);

  const Resolution& resolution() const { return resolution_; }
  /// Binds its framebuffer, and sets the viewport.
  void bind() const;
  /// Stretches the colours over a framebuffer without multisampling, and leaves that bound.
  void blitTo(GLuint framebuffer, const Resolution& size) const;

 private:
  friend class LayerPass;

  Resolution resolution_;
  gl::Texture colors_, depths_;
  gl::Handle<gl::Kind::Framebuffer> framebuffer_;
};

/// Stretches pictures that have depth over the viewport of the bound framebuffer.
class LayerPass {
 public:
  explicit LayerPass(gl::Programs& programs) : programs_(programs) {}

  /// Replaces the colour and the depth of every pixel.
  void copy(const Layer& layer, const Resolution& viewport);
  /// Likewise, from a layer that is `factor` times as large each way.
  void shrink(const Layer& layer, int factor);
  /// The surfels show where they are nearer than what is there. A tint is as in `SurfacePass::drawTinted`.
  void drawSurfels(const SplatPicture& picture, const std::optional<Vec4>& tint = {});

 private:
  struct SurfelTextures {
    Resolution resolution;
    gl::Texture colors, depths;
  };

  const SurfelTextures& upload(const SplatPicture& picture);
  const gl::Program& use(const gl::Variant& variant, const gl::Texture& colors, const gl::Texture& depths,
                         GLint filter);

  gl::Programs& programs_;
  gl::VertexArray noVertices_;
  std::optional<SurfelTextures> surfels_;
};

}  // namespace sightline
