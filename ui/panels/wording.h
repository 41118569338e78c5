#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace sightline {

/// "1,234,567"
std::string withCommas(std::uint64_t number);
/// "1 cell", "2,000 cells"
std::string counted(std::uint64_t number, std::string_view noun);
/// "12%" or "0.4%". It says "0%" and "100%" only when they are exact.
std::string shareText(std::uint64_t part, std::uint64_t whole);
std::string opacityText(float opacity);
/// With a space in place of each control character.
std::string onOneLine(std::string text);

}  // namespace sightline
