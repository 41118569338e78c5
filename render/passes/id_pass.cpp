#include "render/passes/id_pass.h"

namespace sightline {

void IdPass::draw(const View& view, std::span<const ObjectId> objects, Surfaces surfaces, IdPicture& picture) {
  const gl::DrawingState state(device_);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_.name());
  glViewport(0, 0, width_, height_);
  constexpr std::array<GLuint, 4> kNothing{};
  glClearBufferuiv(GL_COLOR, 0, kNothing.data());
  gl::clearDepth();
  surfaces_.drawIds(view, objects, surfaces);

  picture.numbers.resize(static_cast<std::size_t>(width_) * height_);
  picture.nearness.resize(picture.numbers.size());
  glReadPixels(0, 0, width_, height_, GL_RED_INTEGER, GL_UNSIGNED_INT, picture.numbers.data());
  glReadPixels(0, 0, width_, height_, GL_DEPTH_COMPONENT, GL_FLOAT, picture.nearness.data());
}

}  // namespace sightline
