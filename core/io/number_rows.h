#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// Text files with a record of numbers on each line, as people type them and spreadsheets save them.
namespace sightline {

struct NumberRow {
  std::vector<std::string> fields;
  std::string subject;  ///< the file and the line's number, for a message

  /// Throws `InputError` for a field that is not a usable coordinate.
  std::vector<double> numbers() const;
};

/// A line on its own.
NumberRow rowOf(std::string_view line, std::string subject);

/// Steps through a file's records, past comments, empty rows and a heading. Throws `InputError`.
class NumberRows {
 public:
  explicit NumberRows(std::string file);
  NumberRows(const NumberRows&) = delete;
  NumberRows& operator=(const NumberRows&) = delete;

  /// Nothing at the end.
  std::optional<NumberRow> next();
  /// The words of the last heading line so far, in lower case.
  const std::vector<std::string>& columnTitles() const { return columnTitles_; }

 private:
  std::string file_;
  std::string text_;
  std::string_view rest_;
  std::size_t line_ = 0;
  bool hasRecords_ = false;
  std::vector<std::string> columnTitles_;
};

}  // namespace sightline
