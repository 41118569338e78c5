#include "render/gl/programs.h"

#include <fmt/core.h>

#include <array>
#include <glm/mat3x3.hpp>
#include <string_view>

#include "core/support/errors.h"

namespace sightline::gl {
namespace {

#include "shaders.inc"

struct Sources {
  std::string_view vertex, fragment;
};

Sources sourcesOf(Shader shader) {
  if (shader == Shader::Sky) return {kSkyVert, kSkyFrag};
  if (shader == Shader::Shape) return {kShapeVert, kShapeFrag};
  if (shader == Shader::Layer) return {kLayerVert, kLayerFrag};
  return {kSurfaceVert, kSurfaceFrag};
}

std::string preambleOf(const Variant& variant, const Device& device) {
  std::string text = "#version 330 core\n";
  const auto constant = [&](std::string_view name, const Vec3& value) {
    text += fmt::format("const vec3 {} = vec3({}, {}, {});\n", name, value.x, value.y, value.z);
  };
  constant("kHaze", kHaze);
  constant("kSunDirection", kSunDirection);
  constant("kSunLight", kSunLight);
  constant("kSkyLight", kSkyLight);
  constant("kGroundLight", kGroundLight);
  constant("kBrightSky", kBrightSky);
  const auto define = [&](bool wanted, std::string_view name) {
    if (wanted) text += fmt::format("#define {}\n", name);
  };
  define(variant.instanced, "INSTANCED");
  define(variant.smooth, "SMOOTH");
  define(variant.textured, "TEXTURED");
  define(variant.ruled, "RULED");
  define(variant.masked, "MASKED");
  define(variant.blended, "BLENDED");
  define(variant.transmits, "TRANSMITS");
  define(variant.tinted, "TINTED");
  define(variant.ids, "IDS");
  define(variant.shrinks, "SHRINKS");
  define(variant.ground, "GROUND");
  define(!device.clipControl, "WRITES_DEPTH");
  return text;
}

/// Returns the compiler's messages.
std::string attachStage(GLuint program, GLenum stage, const std::string& preamble, std::string_view body) {
  const std::string source = preamble + std::string(kCommonGlsl) + std::string(body);
  const char* text = source.c_str();
  const GLuint shader = glCreateShader(stage);
  glShaderSource(shader, 1, &text, nullptr);
  glCompileShader(shader);
  std::array<char, 2048> log{};
  glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
  glAttachShader(program, shader);
  glDeleteShader(shader);
  return log.data();
}

}  // namespace

Program::Program(const Variant& variant, const Device& device) {
  const GLuint name = program_.name();
  const auto [vertex, fragment] = sourcesOf(variant.shader);
  const std::string preamble = preambleOf(variant, device);
  std::string messages = attachStage(name, GL_VERTEX_SHADER, preamble + "#define VERTEX_STAGE\n", vertex);
  messages += attachStage(name, GL_FRAGMENT_SHADER, preamble, fragment);
  glLinkProgram(name);

  GLint linked = GL_FALSE;
  glGetProgramiv(name, GL_LINK_STATUS, &linked);
  if (linked == GL_TRUE) return;
  std::array<char, 2048> log{};
  glGetProgramInfoLog(name, log.size(), nullptr, log.data());
  throw InputError("OpenGL", device.name + " refused a shader: " + messages + log.data());
}

void Program::use(const Camera& camera, float nearness) const {
  const auto [right, up, ahead] = camera.axes();
  const double tanHalfFov = camera.tanHalfFov();
  const glm::mat3 rows(glm::dmat3(right / (tanHalfFov * camera.aspect), up / tanHalfFov, ahead));
  const Vec3 eyeHigh(camera.eye);
  const Vec3 eyeLow(camera.eye - DVec3(eyeHigh));

  use();
  glUniformMatrix3fv(locate("toClip"), 1, GL_TRUE, &rows[0].x);
  glUniform3fv(locate("eyeHigh"), 1, &eyeHigh.x);
  glUniform3fv(locate("eyeLow"), 1, &eyeLow.x);
  set("nearDepth", kNearDistance * nearness);
}

void Program::set(const char* uniform, float value) const { glUniform1f(locate(uniform), value); }

void Program::set(const char* uniform, const Vec4& value) const { glUniform4fv(locate(uniform), 1, &value.x); }

void Program::setSampler(const char* uniform, int textureUnit) const { glUniform1i(locate(uniform), textureUnit); }

GLint Program::locate(const char* uniform) const { return glGetUniformLocation(program_.name(), uniform); }

}  // namespace sightline::gl
