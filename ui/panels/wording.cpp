#include "ui/panels/wording.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace sightline {

std::string counted(std::uint64_t number, std::string_view noun) {
  return fmt::format("{} {}{}", withCommas(number), noun, number == 1 ? "" : "s");
}

std::string shareText(std::uint64_t part, std::uint64_t whole) {
  if (part >= whole) return "100%";
  if (part == 0) return "0%";
  const double percent = 100 * static_cast<double>(part) / static_cast<double>(whole);
  if (percent < 0.1) return "<0.1%";
  return percent < 10 ? fmt::format("{:.1f}%", percent) : fmt::format("{:.0f}%", std::min(percent, 99.0));
}

std::string opacityText(float opacity) { return fmt::format("{:.4g}%", 100 * opacity); }

}  // namespace sightline
