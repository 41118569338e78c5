#pragma once

#include <string>

#include "core/scene/material.h"
#include "render/gl/objects.h"

namespace sightline::gl {

/// What the current context offers.
struct Device {
  /// Throws `InputError` below OpenGL 3.3.
  Device();

  std::string name;
  bool software = false;
  bool clipControl = false;
  bool wideLines = false;
  int samples = 0;  ///< for anti-aliasing; 0 where that would cost too much
};

/// Sets the state that all passes count on (reversed and clamped depth, a blend function that leaves alpha alone), and
/// puts OpenGL's defaults back at the end of its life.
class DrawingState {
 public:
  explicit DrawingState(const Device& device);
  ~DrawingState();
  DrawingState(const DrawingState&) = delete;
  DrawingState& operator=(const DrawingState&) = delete;

 private:
  bool clipControl_;
};

enum class DepthTest : std::uint16_t {
  Nearer = GL_GREATER,
  NearerOrSame = GL_GEQUAL,
  Farther = GL_LESS,
  None = GL_ALWAYS
};

/// How fragments meet what the framebuffer holds.
struct Layering {
  DepthTest test = DepthTest::Nearer;
  bool writesDepth = false;
  bool blends = false;
};

void setLayering(const Layering& layering);
void skipBackFaces(bool skips);
void clearDepth();

/// A new texture, left bound, with one level. An image that is too large for the device is shrunk.
Texture uploadImage(const Image& image);
/// Likewise, with these levels, which must fit the device.
Texture uploadMipmaps(std::span<const Image> levels);

}  // namespace sightline::gl
