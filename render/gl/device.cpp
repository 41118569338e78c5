#include "render/gl/device.h"

#include <algorithm>
#include <array>

#include "core/support/errors.h"
#include "render/picture.h"

namespace sightline::gl {
namespace {

std::string text(GLenum name) {
  const GLubyte* value = glGetString(name);
  return value == nullptr ? "unknown" : reinterpret_cast<const char*>(value);
}

bool isSoftware(const std::string& deviceName) {
  constexpr std::array kRasterisers{"llvmpipe", "softpipe", "SwiftShader", "Software"};
  return std::ranges::any_of(kRasterisers,
                             [&](const char* word) { return deviceName.find(word) != std::string::npos; });
}

void uploadLevel(GLint level, const Image& image) {
  glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA8, image.width, image.height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
               image.rgba.data());
}

void setEnabled(GLenum capability, bool enabled) {
  if (enabled)
    glEnable(capability);
  else
    glDisable(capability);
}

}  // namespace

Device::Device() : name(text(GL_RENDERER)), software(isSoftware(name)) {
  if (!epoxy_is_desktop_gl() || epoxy_gl_version() < 33)
    throw InputError("OpenGL", "version 3.3 is needed, but " + name + " offers " + text(GL_VERSION));
  clipControl = epoxy_has_gl_extension("GL_ARB_clip_control");
  wideLines = (integer(GL_CONTEXT_FLAGS) & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT) == 0;
  samples = software ? 0 : std::min(4, integer(GL_MAX_SAMPLES));
}

DrawingState::DrawingState(const Device& device) : clipControl_(device.clipControl) {
  if (clipControl_) glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_DEPTH_CLAMP);
  for (const GLenum unwanted : {GL_CULL_FACE, GL_SCISSOR_TEST, GL_STENCIL_TEST}) glDisable(unwanted);
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
  glActiveTexture(GL_TEXTURE0);
}

DrawingState::~DrawingState() {
  if (clipControl_) glClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
  for (const GLenum used : {GL_DEPTH_TEST, GL_DEPTH_CLAMP, GL_BLEND}) glDisable(used);
  glDepthFunc(GL_LESS);
  glDepthMask(GL_TRUE);
  glBlendFunc(GL_ONE, GL_ZERO);
  glLineWidth(1);
  glUseProgram(0);
  glBindVertexArray(0);
  glBindBuffer(GL_ARRAY_BUFFER, 0);
  for (const GLenum unit : {GL_TEXTURE1, GL_TEXTURE0}) {
    glActiveTexture(unit);
    glBindTexture(GL_TEXTURE_2D, 0);
  }
}

void setLayering(const Layering& layering) {
  glDepthFunc(static_cast<GLenum>(layering.test));
  glDepthMask(layering.writesDepth ? GL_TRUE : GL_FALSE);
  setEnabled(GL_BLEND, layering.blends);
}

void skipBackFaces(bool skips) { setEnabled(GL_CULL_FACE, skips); }

void clearDepth() {
  constexpr float kInfinitelyFar = 0;
  glDepthMask(GL_TRUE);
  glClearBufferfv(GL_DEPTH, 0, &kInfinitelyFar);
}

Texture uploadImage(const Image& image) {
  if (std::max(image.width, image.height) > integer(GL_MAX_TEXTURE_SIZE)) return uploadImage(shrunk(image, 2));
  Texture texture;
  glBindTexture(GL_TEXTURE_2D, texture.name());
  uploadLevel(0, image);
  return texture;
}

Texture uploadMipmaps(std::span<const Image> levels) {
  Texture texture;
  glBindTexture(GL_TEXTURE_2D, texture.name());
  for (GLint level = 0; level < std::ssize(levels); ++level) uploadLevel(level, levels[level]);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, static_cast<GLint>(levels.size()) - 1);
  return texture;
}

}  // namespace sightline::gl
