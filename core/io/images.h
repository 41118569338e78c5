#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/scene/material.h"

namespace sightline {

/// Reads PNG, JPEG, TGA, BMP, GIF, PSD and PNM. Gives nothing for other, damaged or absurdly large images.
std::optional<Image> decodeImage(std::string_view bytes);
std::string encodePng(const Image& image);

bool hasTransparency(const Image& image);
/// `color`, with the alpha of `opacity`, or with its brightness where it has no alpha.
Image withOpacity(const Image& color, const Image& opacity);

}  // namespace sightline
