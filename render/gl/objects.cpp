#include "render/gl/objects.h"

#include <bit>

namespace sightline::gl {

GLuint create(Kind kind) {
  GLuint name = 0;
  if (kind == Kind::Buffer) glGenBuffers(1, &name);
  if (kind == Kind::VertexArray) glGenVertexArrays(1, &name);
  if (kind == Kind::Texture) glGenTextures(1, &name);
  if (kind == Kind::Renderbuffer) glGenRenderbuffers(1, &name);
  if (kind == Kind::Framebuffer) glGenFramebuffers(1, &name);
  if (kind == Kind::Program) name = glCreateProgram();
  if (kind == Kind::Query) glGenQueries(1, &name);
  return name;
}

void destroy(Kind kind, GLuint name) {
  if (kind == Kind::Buffer) glDeleteBuffers(1, &name);
  if (kind == Kind::VertexArray) glDeleteVertexArrays(1, &name);
  if (kind == Kind::Texture) glDeleteTextures(1, &name);
  if (kind == Kind::Renderbuffer) glDeleteRenderbuffers(1, &name);
  if (kind == Kind::Framebuffer) glDeleteFramebuffers(1, &name);
  if (kind == Kind::Program) glDeleteProgram(name);
  if (kind == Kind::Query) glDeleteQueries(1, &name);
}

GLint integer(GLenum name) {
  GLint value = 0;
  glGetIntegerv(name, &value);
  return value;
}

const void* byteOffset(std::size_t bytes) { return std::bit_cast<const void*>(bytes); }

void setAttribute(GLuint location, GLint components, GLenum type, GLsizei stride, std::size_t offset) {
  glEnableVertexAttribArray(location);
  glVertexAttribPointer(location, components, type, type == GL_FLOAT ? GL_FALSE : GL_TRUE, stride, byteOffset(offset));
}

void stream(const Buffer& buffer, std::span<const std::byte> bytes) {
  glBindBuffer(GL_ARRAY_BUFFER, buffer.name());
  glBufferData(GL_ARRAY_BUFFER, std::ssize(bytes), bytes.data(), GL_STREAM_DRAW);
}

}  // namespace sightline::gl
