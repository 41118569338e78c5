#include "core/io/number_rows.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/io/text.h"
#include "core/scene/origin.h"
#include "core/support/errors.h"
#include "core/support/files.h"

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
  for (std::string_view rest = spaced; !trimmed(rest).empty();) words.emplace_back(takeWord(rest));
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

}  // namespace

std::vector<NumberRow> readRows(const std::string& file) {
  const Text text = decodeText(readFile(file));
  std::vector<NumberRow> rows;
  std::string_view rest = text.utf8;
  for (std::size_t number = 1; !rest.empty(); ++number) {
    const std::string_view line = withoutComment(takeLine(rest));
    if (!fieldsOf(line).empty()) rows.push_back({std::string(line), fmt::format("{}, line {}", file, number)});
  }
  return rows;
}

std::vector<double> numbersOf(std::string_view line, const std::string& subject) {
  const std::vector<std::string> fields = fieldsOf(withoutComment(line));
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

bool isHeading(std::string_view line) {
  return std::ranges::none_of(fieldsOf(withoutComment(line)), [](const std::string& field) {
    return field.find_first_of("#+-.0123456789") == 0 || parseNumber(field).has_value();
  });
}

}  // namespace sightline
