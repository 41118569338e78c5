#pragma once

#include <optional>
#include <vector>

#include "render/gl/framebuffer.h"
#include "render/passes/surface_pass.h"

namespace sightline {

/// The nearest object at each pixel, bottom row first.
struct IdPicture {
  std::vector<std::uint32_t> numbers;  ///< an object's index plus one, or 0
  std::vector<float> nearness;         ///< in inverse proportion to distance, and 0 where there is nothing

  std::optional<ObjectId> objectAt(std::size_t pixel) const {
    return numbers[pixel] == 0 ? std::nullopt : std::optional(idAt<ObjectId>(numbers[pixel] - 1));
  }
};

/// Draws object ids into a framebuffer of its own, and reads them back. It leaves that framebuffer bound.
class IdPass {
 public:
  IdPass(const gl::Device& device, SurfacePass& surfaces, int width, int height)
      : device_(device), surfaces_(surfaces), width_(width), height_(height), framebuffer_(width, height, GL_R32UI) {}

  /// The picture is an argument so that its memory can serve many frames.
  void draw(const View& view, std::span<const ObjectId> objects, Surfaces surfaces, IdPicture& picture);

 private:
  const gl::Device& device_;
  SurfacePass& surfaces_;
  int width_;
  int height_;
  gl::Framebuffer framebuffer_;
};

}  // namespace sightline
