#pragma once

#include <string>
#include <string_view>

namespace sightline::obj {

/// Steps through the statements of an OBJ or MTL file, joining continued lines and skipping comments.
class Statements {
 public:
  /// `text` comes from `decodeText`, and must outlive this object.
  explicit Statements(std::string_view text) : rest_(text) {}

  /// Returns false at the end.
  bool next();

  std::string_view keyword() const { return keyword_; }  ///< in lower case
  /// All that follows the keyword. A name may hold blanks and '#'.
  std::string_view name() const { return arguments_; }
  /// The next word before any comment, or an empty one.
  std::string_view takeArgument();

  std::size_t line() const { return line_; }
  std::size_t bytesLeft() const { return rest_.size(); }

 private:
  std::string_view takeJoinedLine();

  std::string_view rest_;
  std::string joined_;
  std::string lowered_;
  std::string_view keyword_;
  std::string_view arguments_;
  bool mayHaveComment_ = false;
  std::size_t line_ = 0;
};

}  // namespace sightline::obj
