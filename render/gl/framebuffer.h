#pragma once

#include "render/gl/objects.h"

namespace sightline::gl {

/// A colour buffer with a floating-point depth buffer.
class Framebuffer {
 public:
  /// Leaves it bound. Throws `InputError` when the device has no room for it.
  Framebuffer(int width, int height, GLenum colorFormat, int samples = 0);

  GLuint name() const { return framebuffer_.name(); }
  bool hasSize(int width, int height) const { return width == width_ && height == height_; }

 private:
  int width_;
  int height_;
  Handle<Kind::Framebuffer> framebuffer_;
  Renderbuffer color_;
  Renderbuffer depth_;
};

/// Throws `InputError` unless the bound framebuffer, which is to be of this size, can be drawn into.
void requireComplete(int width, int height);

/// Binds the framebuffer, and says whether it can hold reversed depth without loss.
bool hasFloatDepth(GLuint framebuffer);

}  // namespace sightline::gl
