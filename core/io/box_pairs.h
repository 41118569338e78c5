#pragma once

#include <string>
#include <vector>

#include "core/exact/sight.h"

namespace sightline {

struct BoxPair {
  TurnedBox from, to;
};

/// A line has the low and the high corner of one box, and then those of another. Lines of words may head the file.
/// Throws `InputError`.
std::vector<BoxPair> readBoxPairs(const std::string& file);

}  // namespace sightline
