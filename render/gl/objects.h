#pragma once

#include <epoxy/gl.h>

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace sightline::gl {

enum class Kind : std::uint8_t { Buffer, VertexArray, Texture, Renderbuffer, Framebuffer, Program, Query };

GLuint create(Kind kind);
void destroy(Kind kind, GLuint name);

/// Owns one object of the current context.
template <Kind ObjectKind>
class Handle {
 public:
  Handle() : name_(create(ObjectKind)) {}
  Handle(Handle&& other) noexcept : name_(std::exchange(other.name_, 0)) {}
  Handle& operator=(Handle&&) = delete;
  ~Handle() { destroy(ObjectKind, name_); }

  GLuint name() const { return name_; }

 private:
  GLuint name_;
};

using Buffer = Handle<Kind::Buffer>;
using VertexArray = Handle<Kind::VertexArray>;
using Texture = Handle<Kind::Texture>;
using Renderbuffer = Handle<Kind::Renderbuffer>;

GLint integer(GLenum name);

/// An offset into a bound buffer, in the form that OpenGL takes it.
const void* byteOffset(std::size_t bytes);

/// Feeds a shader input from the bound array buffer. Integer types arrive as fractions of their range.
void setAttribute(GLuint location, GLint components, GLenum type, GLsizei stride, std::size_t offset);

/// Binds the array buffer, and gives it new contents for one frame.
void stream(const Buffer& buffer, std::span<const std::byte> bytes);

}  // namespace sightline::gl
