#pragma once

#include <map>

#include "core/geometry/camera.h"
#include "render/gl/device.h"
#include "render/lighting.h"

namespace sightline::gl {

enum class Shader : std::uint8_t { Surface, Sky, Shape, Layer };

/// One build of a shader. Each flag is a define of the same name in shaders/.
struct Variant {
  Shader shader = Shader::Surface;
  bool instanced = false;
  bool smooth = false;
  bool textured = false;
  bool ruled = false;
  bool masked = false;
  bool blended = false;
  bool transmits = false;
  bool tinted = false;
  bool ids = false;
  bool shrinks = false;
  bool ground = false;

  auto operator<=>(const Variant&) const = default;
};

class Program {
 public:
  Program(const Variant& variant, const Device& device);

  /// Makes it current. `nearness` divides every distance in the depth buffer: a little over 1 lifts an overlay off the
  /// surface that it lies on, and 0 puts everything at infinity.
  void use(const Camera& camera, float nearness) const;
  /// Makes current a program that needs no camera.
  void use() const { glUseProgram(program_.name()); }
  void set(const char* uniform, float value) const;
  void set(const char* uniform, const Vec4& value) const;
  void setSampler(const char* uniform, int textureUnit) const;

 private:
  GLint locate(const char* uniform) const;

  Handle<Kind::Program> program_;
};

/// Compiles each variant when it is first asked for.
class Programs {
 public:
  explicit Programs(const Device& device) : device_(device) {}

  const Program& operator[](const Variant& variant) {
    return programs_.try_emplace(variant, variant, device_).first->second;
  }
  std::size_t compiledCount() const { return programs_.size(); }

 private:
  const Device& device_;
  std::map<Variant, Program> programs_;
};

}  // namespace sightline::gl
