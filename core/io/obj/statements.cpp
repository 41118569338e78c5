#include "core/io/obj/statements.h"

#include <algorithm>

#include "core/support/text.h"

namespace sightline::obj {

std::string_view Statements::takeJoinedLine() {
  ++line_;
  const std::string_view first = trimmed(takeLine(rest_));
  // A comment that ends in a Windows folder must not swallow the next line.
  if (!first.ends_with('\\') || first.find('#') != std::string_view::npos) return first;
  for (joined_ = first; joined_.ends_with('\\'); ++line_) {
    joined_.back() = ' ';
    joined_ += trimmed(takeLine(rest_));
  }
  return joined_;
}

bool Statements::next() {
  while (!rest_.empty()) {
    std::string_view line = takeJoinedLine();
    if (line.empty() || line.starts_with('#')) continue;
    keyword_ = takeWord(line);
    if (std::ranges::any_of(keyword_, [](char letter) { return letter < 'a'; }))
      keyword_ = lowered_ = lowerCase(keyword_);
    mayHaveComment_ = line.find('#') != std::string_view::npos;
    arguments_ = trimmed(line);
    return true;
  }
  return false;
}

std::string_view Statements::takeArgument() {
  std::string_view word = takeWord(arguments_);
  if (!mayHaveComment_) return word;
  const std::size_t comment = word.find('#');
  const bool isWindowsNan = word.find("1.#") <= 1;
  if (comment == std::string_view::npos || isWindowsNan) return word;
  arguments_ = {};
  return word.substr(0, comment);
}

}  // namespace sightline::obj
