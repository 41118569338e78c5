#pragma once

#include <map>

#include "core/geometry/camera.h"
#include "render/gl/device.h"

namespace sightline::gl {

/// The colour of the fog and of the sky at the horizon, in sRGB.
inline constexpr Vec4 kHaze{0.80F, 0.86F, 0.92F, 1};

/// The depth buffer holds this over the distance along the view axis. Anything nearer is clamped, never clipped.
inline constexpr float kNearDistance = 1e-4F;

enum class Shader : std::uint8_t { Surface, Sky, Shape };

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

  auto operator<=>(const Variant&) const = default;
};

class Program {
 public:
  Program(const Variant& variant, const Device& device);

  /// Makes it current. `nearness` divides every distance in the depth buffer: a little over 1 lifts an overlay off the
  /// surface that it lies on, and 0 puts everything at infinity.
  void use(const Camera& camera, float nearness) const;
  void set(const char* uniform, float value) const;
  void set(const char* uniform, const Vec4& value) const;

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
