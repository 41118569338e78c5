#include "render/headless.h"

#include <dlfcn.h>
#include <epoxy/egl.h>

#include <algorithm>
#include <array>

#include "core/support/errors.h"
#include "render/gl/framebuffer.h"
#include "render/picture.h"

namespace sightline {
namespace {

bool offers(const char* extension) { return epoxy_has_egl_extension(EGL_NO_DISPLAY, extension); }

/// Mesa's surfaceless platform, then each device, which is how other drivers run without a display.
std::vector<EGLDisplay> candidateDisplays() {
  std::vector<EGLDisplay> displays;
  // Epoxy would end the process on a call into a missing library.
  if (dlopen("libEGL.so.1", RTLD_LAZY) == nullptr || !offers("EGL_EXT_platform_base")) return displays;
  if (offers("EGL_MESA_platform_surfaceless"))
    displays.push_back(eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr));

  std::array<EGLDeviceEXT, 8> devices{};
  EGLint count = 0;
  if (offers("EGL_EXT_platform_device")) eglQueryDevicesEXT(devices.size(), devices.data(), &count);
  for (EGLDeviceEXT device : std::span(devices).first(count))
    displays.push_back(eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, device, nullptr));
  return displays;
}

}  // namespace

HeadlessContext::HeadlessContext() {
  if (std::ranges::none_of(candidateDisplays(), [&](EGLDisplay display) { return open(display); }))
    throw InputError("OpenGL",
                     "no driver here offers version 3.3 through EGL. Mesa does, even without a graphics card: install "
                     "libegl1, libegl-mesa0 and libgl1-mesa-dri");
}

bool HeadlessContext::open(void* display) {
  constexpr std::array kAttributes{EGL_CONTEXT_MAJOR_VERSION,
                                   3,  //
                                   EGL_CONTEXT_MINOR_VERSION,
                                   3,  //
                                   EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                   EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                   EGL_NONE};
  if (eglInitialize(display, nullptr, nullptr) == EGL_FALSE || eglBindAPI(EGL_OPENGL_API) == EGL_FALSE) return false;
  display_ = display;
  context_ = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, kAttributes.data());
  if (context_ == EGL_NO_CONTEXT) return false;
  if (eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) == EGL_TRUE) return true;
  eglDestroyContext(display, context_);
  return false;
}

// The display stays initialised: the whole process shares it.
HeadlessContext::~HeadlessContext() {
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display_, context_);
}

OffscreenTarget::OffscreenTarget(const Resolution& resolution, float pixelRatio)
    : framebuffer_(std::make_unique<gl::Framebuffer>(resolution.width, resolution.height, GL_RGBA8)),
      target_{framebuffer_->name(), resolution.width, resolution.height, pixelRatio} {}

OffscreenTarget::~OffscreenTarget() = default;

void finishDrawing() { glFinish(); }

int supersamplingFor(const Resolution& resolution) {
  const int longestSide = std::min({gl::integer(GL_MAX_RENDERBUFFER_SIZE), gl::integer(GL_MAX_TEXTURE_SIZE), 7680});
  return std::clamp(longestSide / std::max(resolution.width, resolution.height), 1, 3);
}

SmoothPicture drawSmoothPicture(Renderer& renderer, Frame frame, const Resolution& resolution) {
  const int factor = supersamplingFor(resolution);
  const OffscreenTarget large({resolution.width * factor, resolution.height * factor}, static_cast<float>(factor));
  frame.detail *= factor;
  DrawTally tally = renderer.draw(frame, large.target());
  tally.error /= factor;
  return {shrunk(readPicture(large.target()), factor), tally};
}

}  // namespace sightline
