#include "core/io/images.h"

#include <stb_image.h>
#include <stb_image_write.h>

#include <cmath>
#include <memory>

namespace sightline {
namespace {

constexpr int kChannels = 4;
constexpr int kLongestSide = 16384;

std::size_t pixelCount(const Image& image) { return static_cast<std::size_t>(image.width) * std::abs(image.height); }

/// Whether so few bytes could hold so many pixels. The decoder would make up what is missing, at a gigabyte an image.
bool canHold(std::string_view bytes, std::size_t pixels) {
  // Deflate reaches 1,032 to 1, on one bit a pixel. JPEG needs a bit for each block of 64 pixels.
  const std::size_t mostPerByte = bytes.starts_with("\x89PNG") || bytes.starts_with("GIF") ? 8256 : 512;
  return pixels <= bytes.size() * mostPerByte;
}

/// The pixel of `image` that covers (x, y) in an image of another size.
const std::uint8_t* pixelAt(const Image& image, int x, int y, const Image& other) {
  const std::size_t column = static_cast<std::size_t>(x) * image.width / other.width;
  const std::size_t row = static_cast<std::size_t>(y) * image.height / other.height;
  return &image.rgba[(row * image.width + column) * kChannels];
}

}  // namespace

std::optional<Image> decodeImage(std::string_view bytes) {
  if (bytes.size() > std::numeric_limits<int>::max()) return std::nullopt;
  const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
  const auto size = static_cast<int>(bytes.size());
  Image image;
  if (stbi_info_from_memory(data, size, &image.width, &image.height, nullptr) == 0) return std::nullopt;
  if (image.width < 0 || image.width > kLongestSide || image.height < -kLongestSide || image.height > kLongestSide)
    return std::nullopt;  // a negative height is a BMP whose top row comes first
  if (!canHold(bytes, pixelCount(image))) return std::nullopt;
  const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
      stbi_load_from_memory(data, size, &image.width, &image.height, nullptr, kChannels), stbi_image_free);
  if (!pixels || image.width <= 0 || image.height <= 0) return std::nullopt;
  image.rgba.assign(pixels.get(), pixels.get() + pixelCount(image) * kChannels);
  return image;
}

std::string encodePng(const Image& image) {
  std::string bytes;
  const auto append = [](void* target, void* data, int size) {
    static_cast<std::string*>(target)->append(static_cast<const char*>(data), static_cast<std::size_t>(size));
  };
  if (stbi_write_png_to_func(append, &bytes, image.width, image.height, kChannels, image.rgba.data(), 0) == 0)
    throw std::bad_alloc();
  return bytes;
}

bool hasTransparency(const Image& image) {
  for (std::size_t alpha = 3; alpha < image.rgba.size(); alpha += kChannels)
    if (image.rgba[alpha] < 255) return true;
  return false;
}

Image withOpacity(const Image& color, const Image& opacity) {
  const int channel = hasTransparency(opacity) ? 3 : 1;
  Image result{std::max(color.width, opacity.width), std::max(color.height, opacity.height)};
  // A wide strip and a tall one must not make a huge square.
  const Image& larger = pixelCount(color) > pixelCount(opacity) ? color : opacity;
  if (pixelCount(result) > 16 * pixelCount(larger)) result = {larger.width, larger.height};
  result.rgba.reserve(pixelCount(result) * kChannels);
  for (int y = 0; y < result.height; ++y) {
    for (int x = 0; x < result.width; ++x) {
      const std::uint8_t* rgb = pixelAt(color, x, y, result);
      result.rgba.insert(result.rgba.end(), {rgb[0], rgb[1], rgb[2], pixelAt(opacity, x, y, result)[channel]});
    }
  }
  return result;
}

}  // namespace sightline
