#pragma once

#include <vector>

#include "core/scene/material.h"

namespace sightline {

/// The levels of an alpha-tested texture, from the image itself down to about 8 × 8. Plain averages would darken far
/// leaves with the colour of the gaps between them, and then make them thinner or thicker. These keep the colour, and
/// the share of texels that pass the test (Castaño, "Computing Alpha Mipmaps", 2010).
std::vector<Image> cutOutMipmaps(const Image& image, float cutoff);

}  // namespace sightline
