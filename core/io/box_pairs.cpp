#include "core/io/box_pairs.h"

#include <fmt/core.h>

#include <span>

#include "core/io/number_rows.h"
#include "core/support/errors.h"

namespace sightline {
namespace {

constexpr std::size_t kNumbersOfBox = 6;
constexpr std::string_view kPairLayout = "12 numbers, the low and the high corner of each box";

TurnedBox boxOfNumbers(std::span<const double> numbers, std::string_view which, const std::string& subject) {
  const DVec3 low(numbers[0], numbers[1], numbers[2]);
  const DVec3 high(numbers[3], numbers[4], numbers[5]);
  for (int axis = 0; axis < 3; ++axis)
    if (low[axis] > high[axis])
      throw InputError(subject, fmt::format("the {} box has its low {}, {}, above its high one, {}", which, "xyz"[axis],
                                            low[axis], high[axis]));
  return {(low + high) / 2.0, (high - low) / 2.0};
}

BoxPair pairOfRow(const NumberRow& row) {
  const std::vector<double> numbers = row.numbers();
  if (numbers.size() != 2 * kNumbersOfBox)
    throw InputError(row.subject, fmt::format("has {} numbers, but a pair is {}", numbers.size(), kPairLayout));
  return {boxOfNumbers(numbers, "first", row.subject),
          boxOfNumbers(std::span(numbers).subspan(kNumbersOfBox), "second", row.subject)};
}

}  // namespace

std::vector<BoxPair> readBoxPairs(const std::string& file) {
  std::vector<BoxPair> pairs;
  NumberRows rows(file);
  while (const std::optional<NumberRow> row = rows.next()) pairs.push_back(pairOfRow(*row));
  if (pairs.empty()) throw InputError(file, fmt::format("holds no pair; each line should have {}", kPairLayout));
  return pairs;
}

}  // namespace sightline
