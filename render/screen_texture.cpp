#include "render/screen_texture.h"

#include <bit>

#include "render/gl/objects.h"

namespace sightline {

struct ScreenTexture::Objects {
  gl::Texture texture;
  gl::Handle<gl::Kind::Framebuffer> framebuffer;
};

ScreenTexture::ScreenTexture() = default;
ScreenTexture::~ScreenTexture() = default;

void ScreenTexture::upload(const Image& image) { fill({image.width, image.height}, image.rgba.data()); }

DrawTally ScreenTexture::draw(Renderer& renderer, const Frame& frame, const Resolution& resolution, float pixelRatio) {
  const GLint bound = gl::integer(GL_DRAW_FRAMEBUFFER_BINDING);
  fill(resolution, nullptr);
  glBindFramebuffer(GL_FRAMEBUFFER, objects_->framebuffer.name());
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, objects_->texture.name(), 0);
  const DrawTally tally =
      renderer.draw(frame, {objects_->framebuffer.name(), resolution.width, resolution.height, pixelRatio});
  glBindFramebuffer(GL_FRAMEBUFFER, bound);
  return tally;
}

void* ScreenTexture::handle() const {
  return std::bit_cast<void*>(std::uintptr_t{objects_ ? objects_->texture.name() : 0});
}

void ScreenTexture::fill(const Resolution& resolution, const void* rgba) {
  if (!objects_) objects_ = std::make_unique<Objects>();
  glBindTexture(GL_TEXTURE_2D, objects_->texture.name());
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, resolution.width, resolution.height, 0, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  for (const GLenum wrap : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T})
    glTexParameteri(GL_TEXTURE_2D, wrap, GL_CLAMP_TO_EDGE);
  glBindTexture(GL_TEXTURE_2D, 0);
}

}  // namespace sightline
