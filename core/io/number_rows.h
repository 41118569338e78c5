#pragma once

#include <string>
#include <string_view>
#include <vector>

/// Text files with a record of numbers on each line, as people type them and spreadsheets save them.
namespace sightline {

struct NumberRow {
  std::string text;
  std::string subject;  ///< the file and the line's number, for a message
};

/// The lines that hold more than blanks, separators and a comment.
std::vector<NumberRow> readRows(const std::string& file);

/// Throws `InputError` about `subject` for a field that is not a usable coordinate.
std::vector<double> numbersOf(std::string_view line, const std::string& subject);

/// Whether the line has only words, as the titles of columns do.
bool isHeading(std::string_view line);

}  // namespace sightline
