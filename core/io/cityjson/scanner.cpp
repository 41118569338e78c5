#include "core/io/cityjson/scanner.h"

#include <algorithm>

#include "core/io/limits.h"
#include "core/support/text.h"

namespace sightline::cityjson {
namespace {

/// 0x1E starts each record of an RFC 7464 sequence.
bool isBlank(char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\x1E'; }
bool opens(char c) { return c == '[' || c == '{'; }
bool closes(char c) { return c == ']' || c == '}'; }
bool endsWord(char c) { return c == ',' || closes(c) || opens(c) || isBlank(c) || c == '"' || c == '/'; }

}  // namespace

bool Scanner::atEnd() {
  const auto passComment = [&](std::string_view end) {
    at_ = std::min(text_.find(end, at_ + 2), text_.size() - end.size()) + end.size();
  };
  while (at_ < text_.size()) {
    if (isBlank(text_[at_]))
      ++at_;
    else if (text_.substr(at_).starts_with("//"))
      passComment("\n");
    else if (text_.substr(at_).starts_with("/*"))
      passComment("*/");
    else
      return false;
  }
  return true;
}

char Scanner::peek() {
  if (atEnd()) refuseJson(text_, at_);
  return text_[at_];
}

bool Scanner::take(char wanted) {
  if (peek() != wanted) return false;
  ++at_;
  return true;
}

void Scanner::expect(char wanted) {
  if (!take(wanted)) refuseJson(text_, at_);
}

bool Scanner::takeNull() {
  if (peek() != 'n' || !text_.substr(at_).starts_with("null")) return false;
  skip();
  return true;
}

void Scanner::skipString() {
  expect('"');
  while (at_ < text_.size() && text_[at_] != '"') at_ += text_[at_] == '\\' ? 2 : 1;
  expect('"');
}

std::string Scanner::takeKey() {
  if (peek() != '"') refuseJson(text_, at_);
  const std::string_view quoted = skip();
  expect(':');
  if (std::ranges::none_of(quoted, [](char c) { return c == '\\' || static_cast<unsigned char>(c) < ' '; }))
    return std::string(quoted.substr(1, quoted.size() - 2));
  return std::string(Parsed{parseJson(text_, quoted)}.json().text());
}

void Scanner::members(const std::function<void(const std::string&)>& visit) {
  if (takeNull()) return;
  expect('{');
  for (bool first = true; !take('}'); first = false) {
    if (!first) expect(',');
    visit(takeKey());
  }
}

void Scanner::elements(const std::function<void()>& visit) {
  if (takeNull()) return;
  expect('[');
  for (bool first = true; !take(']'); first = false) {
    if (!first) expect(',');
    visit();
  }
}

Parsed Scanner::parse(std::string_view key) { return {takeNull() ? nullptr : parseJson(text_, skip()), key}; }

double Scanner::number() {
  const std::string_view word = skip();
  const std::optional<double> value = parseNumber(word);
  if (!value) refuseJson(text_, at_ == text_.size() ? at_ : at_ - word.size());
  return *value;
}

std::string_view Scanner::skip() {
  if (closes(peek()) || peek() == ',') refuseJson(text_, at_);
  const std::size_t start = at_;
  std::size_t depth = 0;
  do {
    const char c = peek();
    if (c == '"') {
      skipString();
      continue;
    }
    ++at_;
    if (opens(c))
      checkNesting(++depth);
    else if (closes(c))
      --depth;
    else
      while (at_ < text_.size() && !endsWord(text_[at_])) ++at_;
  } while (depth > 0);
  return text_.substr(start, at_ - start);
}

}  // namespace sightline::cityjson
