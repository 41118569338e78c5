#pragma once

#include "ui/session/measuring/comparison.h"

namespace sightline {

/// A CSV field that a spreadsheet shows as this very text. What it might take for a formula, a number, a date or a
/// truth value is written as the constant `="text"`, since quotes alone do not stop that.
std::string csvText(std::string_view text);

/// As RFC 4180 has it, in UTF-8 with a byte-order mark. Numbers have a point in any locale.
std::string csvOf(const ComparisonTable& table);

}  // namespace sightline
