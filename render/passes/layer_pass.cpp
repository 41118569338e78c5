#include "render/passes/layer_pass.h"

#include "render/gl/framebuffer.h"
#include "render/passes/surface_pass.h"

namespace sightline {
namespace {

void allocateTexels(const gl::Texture& texture, const Resolution& size, GLint stored, GLenum format, GLenum type) {
  glBindTexture(GL_TEXTURE_2D, texture.name());
  glTexImage2D(GL_TEXTURE_2D, 0, stored, size.width, size.height, 0, format, type, nullptr);
  for (const GLenum filter : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER})
    glTexParameteri(GL_TEXTURE_2D, filter, GL_NEAREST);
  for (const GLenum wrap : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T})
    glTexParameteri(GL_TEXTURE_2D, wrap, GL_CLAMP_TO_EDGE);
}

void coverViewport() { glDrawArrays(GL_TRIANGLES, 0, 3); }

}  // namespace

Layer::Layer(const Resolution& resolution) : resolution_(resolution) {
  allocateTexels(colors_, resolution, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE);
  allocateTexels(depths_, resolution, GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT);
  glBindTexture(GL_TEXTURE_2D, 0);
  bind();
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, colors_.name(), 0);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, depths_.name(), 0);
  gl::requireComplete(resolution.width, resolution.height);
}

void Layer::bind() const {
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_.name());
  glViewport(0, 0, resolution_.width, resolution_.height);
}

void Layer::blitTo(GLuint framebuffer, const Resolution& size) const {
  glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer_.name());
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
  glBlitFramebuffer(0, 0, resolution_.width, resolution_.height, 0, 0, size.width, size.height, GL_COLOR_BUFFER_BIT,
                    size == resolution_ ? GL_NEAREST : GL_LINEAR);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glViewport(0, 0, size.width, size.height);
}

void LayerPass::copy(const Layer& layer, const Resolution& viewport) {
  gl::setLayering({.test = gl::DepthTest::None, .writesDepth = true});
  use({.shader = gl::Shader::Layer}, layer.colors_, layer.depths_,
      layer.resolution_ == viewport ? GL_NEAREST : GL_LINEAR);
  coverViewport();
}

void LayerPass::shrink(const Layer& layer, int factor) {
  gl::setLayering({.test = gl::DepthTest::None, .writesDepth = true});
  use({.shader = gl::Shader::Layer, .shrinks = true}, layer.colors_, layer.depths_, GL_NEAREST)
      .set("shrinkage", static_cast<float>(factor));
  coverViewport();
}

void LayerPass::drawSurfels(const SplatPicture& picture, const std::optional<Vec4>& tint) {
  if (picture.endRow <= picture.firstRow) return;
  const SurfelTextures& textures = upload(picture);
  gl::setLayering({.writesDepth = true, .blends = tint.has_value()});
  const gl::Program& program =
      use({.shader = gl::Shader::Layer, .tinted = tint.has_value()}, textures.colors, textures.depths, GL_NEAREST);
  program.set("tint", tint.value_or(Vec4(1)));
  program.set("nearness", kNearDistance * (tint ? kTintNearness : 1));

  std::array<GLint, 4> viewport{};
  glGetIntegerv(GL_VIEWPORT, viewport.data());
  const int bottom = picture.firstRow * viewport[3] / picture.resolution.height;
  const int top = picture.endRow * viewport[3] / picture.resolution.height + 1;
  glEnable(GL_SCISSOR_TEST);
  glScissor(0, bottom, viewport[2], top - bottom);
  coverViewport();
  glDisable(GL_SCISSOR_TEST);
}

const LayerPass::SurfelTextures& LayerPass::upload(const SplatPicture& picture) {
  const Resolution& size = picture.resolution;
  if (!surfels_ || surfels_->resolution != size) {
    surfels_.emplace().resolution = size;
    allocateTexels(surfels_->colors, size, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE);
    allocateTexels(surfels_->depths, size, GL_R32F, GL_RED, GL_FLOAT);
  }
  // The empty rows on either side may be read too.
  const int first = std::max(picture.firstRow - 2, 0);
  const int rows = std::min(picture.endRow + 2, size.height) - first;
  const std::size_t start = static_cast<std::size_t>(first) * size.width;
  glBindTexture(GL_TEXTURE_2D, surfels_->colors.name());
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, first, size.width, rows, GL_RGBA, GL_UNSIGNED_BYTE, &picture.colors[start]);
  glBindTexture(GL_TEXTURE_2D, surfels_->depths.name());
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, first, size.width, rows, GL_RED, GL_FLOAT, &picture.inverseDepths[start]);
  return *surfels_;
}

const gl::Program& LayerPass::use(const gl::Variant& variant, const gl::Texture& colors, const gl::Texture& depths,
                                  GLint filter) {
  glActiveTexture(GL_TEXTURE1);
  glBindTexture(GL_TEXTURE_2D, depths.name());
  glActiveTexture(GL_TEXTURE0);
  glBindTexture(GL_TEXTURE_2D, colors.name());
  for (const GLenum which : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER})
    glTexParameteri(GL_TEXTURE_2D, which, filter);
  glBindVertexArray(noVertices_.name());
  const gl::Program& program = programs_[variant];
  program.use();
  program.setSampler("depths", 1);
  program.set("nearness", 1);
  return program;
}

}  // namespace sightline
