#pragma once

#include <span>

#include "core/scene/mesh.h"

/// The colours of materials and vertices, as files give them.
namespace sightline {

/// Clamps each channel to the range from 0 to 1. NaN becomes 1.
Vec4 clampedColor(const Vec4& color);
Rgba8 packColor(const Vec4& color);
/// For the vertex colours of scans, which are stored as a camera saw them.
Vec4 linearFromSrgb(const Vec4& color);

/// Whether any of the vertex colours is see-through. Scanners fill an alpha that they do not use with zeros, and such
/// colours are made opaque.
bool settleAlpha(std::span<Rgba8> colors);

}  // namespace sightline
