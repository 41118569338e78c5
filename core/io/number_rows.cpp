#include "core/io/number_rows.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/scene/origin.h"
#include "core/support/errors.h"
#include "core/support/files.h"
#include "core/support/text.h"

namespace sightline {
namespace {

/// A spreadsheet's error in a row's first cell looks like a comment, and would drop the row without a word.
bool startsWithCellError(std::string_view line) {
  constexpr std::array kErrors{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"};
  const std::string_view cell = line.substr(0, line.find_first_of(",;\t"));
  return cell.size() < line.size() && std::ranges::find(kErrors, cell) != kErrors.end();
}

std::string_view withoutComment(std::string_view line) {
  return trimmed(startsWithCellError(line) ? line : line.substr(0, line.find('#')));
}

std::vector<std::string> split(std::string_view line, std::string_view separators) {
  std::string spaced(line);
  std::ranges::replace_if(spaced, [&](char c) { return separators.find(c) != std::string_view::npos; }, ' ');
  std::vector<std::string> words;
  for (std::string_view rest = trimmed(spaced); !rest.empty();) words.emplace_back(takeWord(rest));
  return words;
}

/// A comma inside a field is a decimal mark, unless the line has decimal points or a field has several.
std::vector<std::string> fieldsOf(std::string_view line) {
  std::vector<std::string> fields = split(line, ";\"");
  std::erase(fields, ",");
  for (std::string& field : fields)
    if (field.ends_with(',')) field.pop_back();
  const auto isList = [](const std::string& field) { return std::ranges::count(field, ',') > 1; };
  const bool commasSeparate = line.find('.') != std::string_view::npos || std::ranges::any_of(fields, isList);
  return commasSeparate ? split(line, ",;\"") : fields;
}

/// A title may hold a date or a version. Any more numbers make it a record with a slip in it, which must be reported.
bool isHeading(const std::vector<std::string>& fields) {
  constexpr int kMostNumbers = 2;
  const auto looksLikeNumber = [](const std::string& field) {
    const bool startsLikeOne = field.find_first_of("#+-.0123456789") == 0;
    return (startsLikeOne && field.find_first_not_of("+-.") != std::string::npos) || parseNumber(field).has_value();
  };
  return !looksLikeNumber(fields.front()) && std::ranges::count_if(fields, looksLikeNumber) <= kMostNumbers;
}

}  // namespace

NumberRows::NumberRows(std::string file)
    : file_(std::move(file)), text_(decodeText(readFile(file_)).utf8), rest_(text_) {}

std::optional<NumberRow> NumberRows::next() {
  while (!rest_.empty()) {
    NumberRow row = rowOf(takeLine(rest_), fmt::format("{}, line {}", file_, ++line_));
    if (row.fields.empty()) continue;
    std::vector<std::string> words(row.fields.size());
    std::ranges::transform(row.fields, words.begin(), lowerCase);
    if (!hasRecords_ && isHeading(row.fields)) columnTitles_ = words;
    if (words == columnTitles_) continue;  // files that were joined repeat them
    hasRecords_ = true;
    return row;
  }
  return std::nullopt;
}

NumberRow rowOf(std::string_view line, std::string subject) {
  return {fieldsOf(withoutComment(line)), std::move(subject)};
}

std::vector<double> NumberRow::numbers() const {
  std::vector<double> numbers;
  for (const std::string& field : fields) {
    const std::optional<double> number = parseNumber(field);
    if (field.starts_with('#')) throw InputError(subject, excerpt(field) + " is a spreadsheet's error, not a number");
    if (!number) throw InputError(subject, excerpt(field) + " is not a number (a comment starts with #)");
    if (!isUsableCoordinate(*number)) throw InputError(subject, excerpt(field) + " is not a finite number in range");
    numbers.push_back(*number);
  }
  return numbers;
}

}  // namespace sightline
