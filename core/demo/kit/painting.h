#pragma once

#include "core/demo/kit/outline.h"
#include "core/scene/material.h"

namespace sightline::demo {

/// Takes a point of the unit square, with y up, and gives a colour as it is displayed.
using Painter = Vec3 (*)(const Vec2& point);

/// An opaque image, with the painter's colour at the middle of each pixel.
inline Image paintImage(int width, int height, Painter painter) {
  Image image{.width = width, .height = height};
  for (int row = 0; row < height; ++row)
    for (int column = 0; column < width; ++column) {
      const Vec3 color = painter({ratio(2 * column + 1, 2 * width), 1 - ratio(2 * row + 1, 2 * height)});
      for (const float level : {color.r, color.g, color.b, 1.0F})
        image.rgba.push_back(static_cast<std::uint8_t>(glm::clamp(level, 0.0F, 1.0F) * 255));
    }
  return image;
}

}  // namespace sightline::demo
