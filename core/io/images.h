#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/scene/material.h"
#include "core/scene/mesh.h"

namespace sightline {

/// Reads PNG, JPEG, TGA, BMP, GIF, PSD and PNM. Gives nothing for other, damaged or absurdly large images.
std::optional<Image> decodeImage(std::string_view bytes);
std::string encodePng(const Image& image);

bool hasTransparency(const Image& image);
/// `color`, with the alpha of `opacity`, or with its brightness where it has no alpha.
Image withOpacity(const Image& color, const Image& opacity);

/// Clamps each channel to the range from 0 to 1. NaN becomes 1.
Vec4 clampedColor(const Vec4& color);
Rgba8 packColor(const Vec4& color);
/// For the vertex colours of scans, which are stored as a camera saw them.
Vec4 linearFromSrgb(const Vec4& color);

}  // namespace sightline
