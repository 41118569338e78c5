#pragma once

#include <memory>

#include "render/headless.h"

namespace sightline {

/// A picture for a panel to show. The context in which it was first filled must be current for every later call.
class ScreenTexture {
 public:
  ScreenTexture();
  ~ScreenTexture();

  /// The image's first row lies at v = 0.
  void upload(const Image& image);
  /// The picture's bottom row lies at v = 0. It leaves the framebuffer binding as it was.
  DrawTally draw(Renderer& renderer, const Frame& frame, const Resolution& resolution, float pixelRatio);
  /// The texture's name in the form that Dear ImGui takes. It is the same from the first filling on.
  void* handle() const;

 private:
  struct Objects;
  void fill(const Resolution& resolution, const void* rgba);

  std::unique_ptr<Objects> objects_;
};

}  // namespace sightline
