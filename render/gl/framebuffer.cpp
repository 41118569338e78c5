#include "render/gl/framebuffer.h"

#include <string>

#include "core/support/errors.h"

namespace sightline::gl {

Framebuffer::Framebuffer(int width, int height, GLenum colorFormat, int samples) : width_(width), height_(height) {
  const auto attach = [&](const Renderbuffer& buffer, GLenum format, GLenum attachment) {
    glBindRenderbuffer(GL_RENDERBUFFER, buffer.name());
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, width, height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer.name());
  };
  glBindFramebuffer(GL_FRAMEBUFFER, name());
  attach(color_, colorFormat, GL_COLOR_ATTACHMENT0);
  attach(depth_, GL_DEPTH_COMPONENT32F, GL_DEPTH_ATTACHMENT);
  requireComplete(width, height);
}

void requireComplete(int width, int height) {
  if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
    throw InputError("OpenGL", "cannot make a picture of " + std::to_string(width) + " x " + std::to_string(height));
}

bool hasFloatDepth(GLuint framebuffer) {
  const auto depthHas = [](GLenum property, GLint wanted) {
    GLint value = 0;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, property, &value);
    return value == wanted;
  };
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  return framebuffer != 0 && !depthHas(GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, GL_NONE) &&
         depthHas(GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, GL_FLOAT);
}

}  // namespace sightline::gl
