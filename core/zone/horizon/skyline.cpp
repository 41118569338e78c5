#include "core/zone/horizon/skyline.h"

#include <bit>
#include <cstdint>

namespace sightline::zone {

Skyline::Skyline(const Sector& sector, std::span<const Box> districts) {
  for (const Box& district : districts) {
    const auto [nearest, farthest] = sector.depthsOf(district);
    const double aside = std::abs(sector.toLocal(district.center()).x) - (district.size().x + district.size().z) / 2;
    if (farthest <= 0 || aside > sector.halfWidth * farthest) continue;
    for (int band = bandAt(nearest); band <= bandAt(farthest); ++band) {
      bands_[band].bottom = std::min(bands_[band].bottom, district.min.y - sector.eye.y);
      bands_[band].top = std::max(bands_[band].top, district.max.y - sector.eye.y);
    }
  }
  for (int band = kBands - 1; band > 0; --band) {
    const auto [low, high] = bands_[band].elevations(nearnessAtEndOf(band - 1), nearnessAtEndOf(band));
    bands_[band - 1].lowBeyond = low;
    bands_[band - 1].highBeyond = high;
  }
}

Window Skyline::narrowed(const Window& window) const {
  const double nearness = window.nearness * (1 + Window::kRounding);
  const int band = bandAt(1 / nearness);
  const auto [low, high] = bands_[band].elevations(nearness, nearnessAtEndOf(band));
  return window.within(Window::between(-kBoundless, kBoundless, low, high, 0));
}

std::array<double, 2> Skyline::Band::elevations(double nearness, double farNearness) const {
  if (bottom > top) return {lowBeyond, highBeyond};
  return {std::min(lowBeyond, bottom * (bottom < 0 ? nearness : farNearness)),
          std::max(highBeyond, top * (top > 0 ? nearness : farNearness))};
}

int Skyline::bandAt(double depth) {
  const auto metres = static_cast<std::uint32_t>(std::clamp(depth, 0.0, double{1U << (kBands - 1)}));
  return static_cast<int>(std::bit_width(metres | 1U)) - 1;
}

double Skyline::nearnessAtEndOf(int band) { return band == kBands - 1 ? 0 : 1.0 / (2U << band); }

}  // namespace sightline::zone
