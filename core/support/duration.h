#pragma once

#include <string>

namespace sightline {

/// Such as "40 s", "2 h 5 min" or "3.5 days".
std::string describeDuration(double seconds);

}  // namespace sightline
