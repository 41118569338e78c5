#pragma once

#include <memory>

#include "render/renderer.h"

namespace sightline {

/// An OpenGL 3.3 core context that needs no display, current on this thread for as long as it lives.
class HeadlessContext {
 public:
  /// Throws `InputError` where there is none to be had.
  HeadlessContext();
  ~HeadlessContext();
  HeadlessContext(const HeadlessContext&) = delete;
  HeadlessContext& operator=(const HeadlessContext&) = delete;

 private:
  bool open(void* display);

  void* display_ = nullptr;
  void* context_ = nullptr;
};

namespace gl {
class Framebuffer;
}

/// A picture in the current context's memory to draw into.
class OffscreenTarget {
 public:
  /// Throws `InputError` when it is too large for the device.
  explicit OffscreenTarget(const Resolution& resolution, float pixelRatio = 1);
  ~OffscreenTarget();

  const Target& target() const { return target_; }

 private:
  std::unique_ptr<gl::Framebuffer> framebuffer_;
  Target target_;
};

/// Returns when all that the current context was told to draw has been drawn.
void finishDrawing();

/// How many times as large, each way, a picture is drawn for smooth edges in the current context.
int supersamplingFor(const Resolution& resolution);

struct SmoothPicture {
  Image image;
  DrawTally tally;
};

/// Draws one frame with smooth edges on any device, by drawing it larger and shrinking it.
SmoothPicture drawSmoothPicture(Renderer& renderer, Frame frame, const Resolution& resolution);

}  // namespace sightline
