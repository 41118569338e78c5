#pragma once

#include <span>

#include "render/renderer.h"
#include "ui/input/controls.h"

struct ImGuiContext;

namespace sightline {

/// Dear ImGui's context, fed with our input. There may be one at a time. Only `paint` needs OpenGL, and once that has
/// been called, so does the destructor.
class Gui {
 public:
  explicit Gui(Desktop& desktop);
  ~Gui();
  Gui(const Gui&) = delete;
  Gui& operator=(const Gui&) = delete;

  bool typing() const { return typing_; }
  /// Whether a key is held in a text field, where it has to repeat.
  bool busy() const;
  /// Panels are laid out between this and `endFrame`, in logical pixels.
  Capture beginFrame(std::span<const InputEvent> events, const Target& target, double seconds);
  static void endFrame();
  /// Draws the panels into the bound framebuffer.
  void paint();

 private:
  void connectClipboard();

  Desktop& desktop_;
  ImGuiContext* context_;
  std::string clipboard_;
  float pixelRatio_ = 0;
  bool typing_ = false;
  bool painted_ = false;
  bool fontsChanged_ = false;
};

}  // namespace sightline
