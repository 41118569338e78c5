#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "core/io/json.h"

namespace sightline::cityjson {

/// A parsed value, with the key that errors call it by.
struct Parsed {
  std::shared_ptr<const nlohmann::json> tree;
  std::string_view key;

  Json json() const { return {tree.get(), key}; }
};

/// Steps through JSON text, so that only the parts that matter become trees, and one at a time. A city's whole tree
/// would take ten times the file's size, and would drop objects whose ids repeat. Faults throw `FormatError`.
class Scanner {
 public:
  /// `text` comes from `decodeText`, and must outlive the scanner and its copies.
  explicit Scanner(std::string_view text) : text_(text) {}

  bool atEnd();
  double shareDone() const { return static_cast<double>(at_) / static_cast<double>(text_.size()); }

  /// Each takes the next value. `visit` must take one too. Null counts as empty, or as absent.
  void members(const std::function<void(const std::string& key)>& visit);
  void elements(const std::function<void()>& visit);
  Parsed parse(std::string_view key);
  /// May be NaN or infinite, as Python writes them.
  double number();
  /// Returns the value's text, having checked no more than that its brackets and quotes close.
  std::string_view skip();

 private:
  /// The next character that is not a blank or in a comment.
  char peek();
  bool take(char wanted);
  void expect(char wanted);
  bool takeNull();
  void skipString();
  std::string takeKey();

  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace sightline::cityjson
