#include "app/resolution_argument.h"

#include <charconv>

#include "core/support/errors.h"

namespace sightline {

Resolution parseResolution(const std::string& text) {
  constexpr int kLongestSide = 8192;
  const auto sideOf = [&](const std::string& digits) {
    int side = 0;
    const char* end = digits.data() + digits.size();
    if (std::from_chars(digits.data(), end, side).ptr != end || side < 1 || side > kLongestSide)
      throw InputError("--resolution " + text,
                       "must be a width and a height from 1 to " + std::to_string(kLongestSide) + ", as in 1920x1080");
    return side;
  };
  const std::size_t cross = text.find_first_of("xX");
  return {sideOf(text.substr(0, cross)), sideOf(cross == std::string::npos ? "" : text.substr(cross + 1))};
}

}  // namespace sightline
