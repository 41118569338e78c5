#pragma once

#include <cmath>
#include <cstddef>

namespace sightline {

struct Resolution {
  int width = 1280;
  int height = 720;

  double aspect() const { return static_cast<double>(width) / height; }
  std::size_t pixels() const { return static_cast<std::size_t>(width) * height; }
  /// The same picture with pixels of at most this size.
  Resolution withPixelsOf(double size) const {
    return {static_cast<int>(std::ceil(width / size)), static_cast<int>(std::ceil(height / size))};
  }

  bool operator==(const Resolution&) const = default;
};

}  // namespace sightline
