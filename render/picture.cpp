#include "render/picture.h"

#include <stb_image_write.h>

#include <algorithm>

#include "core/support/errors.h"
#include "core/support/files.h"
#include "render/gl/objects.h"

namespace sightline {
namespace {

std::size_t offsetOf(const Image& image, int x, int y) { return 4 * (static_cast<std::size_t>(y) * image.width + x); }

Image blankImage(int width, int height) {
  Image image{width, height};
  image.rgba.resize(offsetOf(image, 0, height));
  return image;
}

}  // namespace

Image readPicture(const Target& target) {
  Image image = blankImage(target.width, target.height);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, target.framebuffer);
  glReadPixels(0, 0, image.width, image.height, GL_RGBA, GL_UNSIGNED_BYTE, image.rgba.data());
  const auto row = [&](int y) { return image.rgba.data() + offsetOf(image, 0, y); };
  for (int y = 0; y < image.height / 2; ++y) std::swap_ranges(row(y), row(y + 1), row(image.height - 1 - y));
  return image;
}

Image shrunk(const Image& image, int factor) {
  Image small = blankImage((image.width + factor - 1) / factor, (image.height + factor - 1) / factor);
  const auto mean = [&](int left, int top, int channel) {
    const int right = std::min(left + factor, image.width);
    const int bottom = std::min(top + factor, image.height);
    const int count = (right - left) * (bottom - top);
    int sum = count / 2;
    for (int y = top; y < bottom; ++y)
      for (int x = left; x < right; ++x) sum += image.rgba[offsetOf(image, x, y) + channel];
    return static_cast<std::uint8_t>(sum / count);
  };
  for (int y = 0; y < small.height; ++y)
    for (int x = 0; x < small.width; ++x)
      for (int channel = 0; channel < 4; ++channel)
        small.rgba[offsetOf(small, x, y) + channel] = mean(x * factor, y * factor, channel);
  return small;
}

void writePng(const std::string& path, const Image& image) {
  std::vector<std::uint8_t> rgb;
  rgb.reserve(image.rgba.size());
  for (std::size_t i = 0; i < image.rgba.size(); ++i)
    if (i % 4 != 3) rgb.push_back(image.rgba[i]);

  std::string bytes;
  const auto append = [](void* text, void* data, int size) {
    static_cast<std::string*>(text)->append(static_cast<const char*>(data), size);
  };
  if (stbi_write_png_to_func(append, &bytes, image.width, image.height, 3, rgb.data(), 0) == 0)
    throw InputError(path, "there is not enough memory to encode the picture");
  writeFileAtomically(path, bytes);
}

}  // namespace sightline
