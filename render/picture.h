#pragma once

#include <string>

#include "core/scene/material.h"
#include "render/renderer.h"

namespace sightline {

/// The target's pixels. Its context must be current.
Image readPicture(const Target& target);

/// Writes the file atomically, without the alpha channel. Throws `InputError` when it cannot.
void writePng(const std::string& path, const Image& image);

}  // namespace sightline
