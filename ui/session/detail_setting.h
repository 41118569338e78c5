#pragma once

#include <cstdint>
#include <optional>

namespace sightline {

/// How finely the user wants the scene drawn.
struct DetailSetting {
  enum class Mode : std::uint8_t { Automatic, Fixed, Full };

  Mode mode = Mode::Automatic;
  double fixedPixels = 2;

  /// As `--detail` gives it.
  static DetailSetting of(double pixels) {
    return pixels > 0 ? DetailSetting{Mode::Fixed, pixels} : DetailSetting{Mode::Full};
  }
  /// The greatest error, unless the viewer chooses it.
  std::optional<double> pixels() const {
    if (mode == Mode::Automatic) return std::nullopt;
    return mode == Mode::Fixed ? fixedPixels : 0;
  }
};

}  // namespace sightline
