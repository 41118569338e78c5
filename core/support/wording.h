#pragma once

#include <cstdint>
#include <string>

/// Figures and names as the commands and the viewer show them.
namespace sightline {

/// "1,234,567"
std::string withCommas(std::uint64_t number);
/// Such as "40 s", "2 h 5 min" or "3.5 days".
std::string describeDuration(double seconds);
/// With a space in place of each control character.
std::string onOneLine(std::string text);

}  // namespace sightline
