#include "render/detail/mipmaps.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace sightline {
namespace {

std::uint8_t* texelOf(Image& image, int x, int y) {
  return &image.rgba[4 * (static_cast<std::size_t>(y) * image.width + x)];
}

/// Each texel has the mean colour of those of its four that pass the test at all, and the share that does as its alpha.
Image halvedByCoverage(Image& image) {
  Image half{std::max(image.width / 2, 1), std::max(image.height / 2, 1)};
  half.rgba.resize(4 * static_cast<std::size_t>(half.width) * half.height);
  for (int y = 0; y < half.height; ++y) {
    for (int x = 0; x < half.width; ++x) {
      glm::ivec4 sum(0);
      for (int i = 0; i < 4; ++i) {
        const std::uint8_t* texel =
            texelOf(image, std::min(2 * x + i % 2, image.width - 1), std::min(2 * y + i / 2, image.height - 1));
        sum += glm::ivec4(texel[0], texel[1], texel[2], 1) * int{texel[3]};
      }
      const glm::vec<4, std::uint8_t> mean((glm::ivec3(sum) + sum.a / 2) / std::max(sum.a, 1), (sum.a + 3) / 4);
      std::copy_n(&mean.r, 4, texelOf(half, x, y));
    }
  }
  return half;
}

/// Filtering blends the colour of a clear texel into its neighbours, so it gets that of the next coarser level.
void fillClearTexels(Image& image, Image& coarser) {
  for (int y = 0; y < image.height; ++y)
    for (int x = 0; x < image.width; ++x)
      if (std::uint8_t* texel = texelOf(image, x, y); texel[3] == 0)
        std::copy_n(texelOf(coarser, std::min(x / 2, coarser.width - 1), std::min(y / 2, coarser.height - 1)), 3,
                    texel);
}

/// Scales the alphas, so that as many texels pass the test as their coverage adds up to.
void keepCoverage(Image& image, float cutoff) {
  std::array<double, 256> counts{};
  double covered = 0;
  for (std::size_t i = 3; i < image.rgba.size(); i += 4) {
    ++counts[image.rgba[i]];
    covered += image.rgba[i] / 255.0;
  }
  int weakest = 255;
  for (double passing = counts[weakest]; weakest > 1 && passing + counts[weakest - 1] / 2 <= covered;)
    passing += counts[--weakest];
  // A nearly solid texture must not vanish for the few holes that it has.
  const float scale = 255 * cutoff / (static_cast<float>(std::min(weakest, 192)) - 0.5F);
  for (std::size_t i = 3; i < image.rgba.size(); i += 4)
    image.rgba[i] =
        static_cast<std::uint8_t>(std::clamp(std::round(scale * static_cast<float>(image.rgba[i])), 0.0F, 255.0F));
}

}  // namespace

std::vector<Image> cutOutMipmaps(const Image& image, float cutoff) {
  std::vector<Image> levels{image};
  for (std::size_t i = 3; i < image.rgba.size(); i += 4)
    levels.front().rgba[i] = static_cast<float>(image.rgba[i]) >= 255 * cutoff ? 255 : 0;
  while (levels.back().width > 1 || levels.back().height > 1) levels.push_back(halvedByCoverage(levels.back()));
  for (std::size_t level = levels.size() - 1; level > 0; --level) {
    fillClearTexels(levels[level - 1], levels[level]);
    keepCoverage(levels[level], cutoff);
  }
  for (std::size_t i = 3; i < image.rgba.size(); i += 4) levels.front().rgba[i] = image.rgba[i];
  // A few texels cannot hold a share, and would all pass or all fail.
  constexpr int kFewestTexels = 64;
  while (levels.size() > 1 && levels.back().width * levels.back().height < kFewestTexels) levels.pop_back();
  return levels;
}

}  // namespace sightline
