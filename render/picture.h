#pragma once

#include <string>

#include "core/scene/material.h"
#include "render/renderer.h"

namespace sightline {

/// The target's pixels. Its context must be current.
Image readPicture(const Target& target);

/// Each pixel is the mean of a square of `factor` pixels a side, or of what the edge leaves of it.
Image shrunk(const Image& image, int factor);

/// Writes the file atomically, without the alpha channel. Throws `InputError` when it cannot.
void writePng(const std::string& path, const Image& image);

}  // namespace sightline
