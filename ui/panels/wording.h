#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "core/support/wording.h"

namespace sightline {

/// "1 cell", "2,000 cells"
std::string counted(std::uint64_t number, std::string_view noun);
/// "12%" or "0.4%". It says "0%" and "100%" only when they are exact.
std::string shareText(std::uint64_t part, std::uint64_t whole);
std::string opacityText(float opacity);

}  // namespace sightline
