#include "core/io/ifc/step_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "core/io/format_error.h"
#include "core/support/text.h"

namespace sightline::ifc {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

/// Removes a statement and its semicolon from `text`. It is returned without comments, and outside of strings without
/// blanks and in upper case. A doubled quote needs no care: it ends one string and starts another.
std::string takeStatement(std::string_view& text) {
  std::string statement;
  bool isInString = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '\'') isInString = !isInString;
    if (isInString) {
      if (c != '\n') statement += c;
    } else if (c == ';') {
      text.remove_prefix(i + 1);
      return statement;
    } else if (c == '/' && text.substr(i).starts_with("/*")) {
      i = std::min(text.find("*/", i + 2), text.size()) + 1;
    } else if (static_cast<unsigned char>(c) > ' ') {
      statement += c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    }
  }
  throw FormatError("the file is cut short");
}

template <class Number>
Number parsed(std::string_view digits, int base) {
  Number number = 0;
  std::from_chars(std::to_address(digits.begin()), std::to_address(digits.end()), number, base);
  return number;
}

/// Groups of `width` hexadecimal digits, each a UTF-16 unit or a code point.
std::string fromHex(std::string_view digits, std::size_t width) {
  std::string units = width == 8 ? std::string("\0\0\xFE\xFF", 4) : "\xFE\xFF";
  for (std::size_t i = 0; i + 2 <= digits.size(); i += 2) {
    if (width == 2) units += '\0';
    units += static_cast<char>(parsed<unsigned>(digits.substr(i, 2), 16));
  }
  return decodeText(std::move(units)).utf8;
}

/// Removes one character or escape from the content of a string.
std::string takeCharacter(std::string_view& text) {
  const auto take = [&text](std::size_t count) {
    const std::string_view taken = text.substr(0, count);
    text.remove_prefix(taken.size());
    return taken;
  };
  if (text.starts_with("''") || text.starts_with(R"(\\)")) return std::string(take(2).substr(1));
  if (text.starts_with(R"(\X\)")) return fromHex(take(5).substr(3), 2);
  if (text.starts_with(R"(\S\)") && text.size() > 3) {
    const unsigned low = static_cast<unsigned char>(take(text.starts_with(R"(\S\'')") ? 5 : 4).back());
    return fromHex(fmt::format("{:02X}", low | 0x80U), 2);
  }
  if (text.starts_with(R"(\PA\)")) return std::string(take(4).substr(4));
  if (!text.starts_with(R"(\X2\)") && !text.starts_with(R"(\X4\)")) return std::string(take(1));
  const std::size_t width = take(4)[2] == '2' ? 4 : 8;
  const std::string_view digits = take(text.find('\\'));
  take(4);
  return fromHex(digits, width);
}

}  // namespace

const Value& Entity::operator[](std::size_t index) const {
  static const Value none = "$";
  return index < arguments.size() ? arguments[index] : none;
}

void Entity::set(std::size_t index, Value value) {
  if (arguments.size() <= index) arguments.resize(index + 1, "$");
  arguments[index] = std::move(value);
}

Values itemsOf(std::string_view value) {
  const std::size_t open = value.find('(');
  if (open == kNowhere || !value.ends_with(')') || open + 2 == value.size()) return {};
  Values items(1);
  int depth = 0;
  bool isInString = false;
  for (const char c : value.substr(open + 1, value.size() - open - 2)) {
    if (c == '\'') isInString = !isInString;
    if (!isInString && c == '(') ++depth;
    if (!isInString && c == ')') --depth;
    if (!isInString && depth == 0 && c == ',')
      items.emplace_back();
    else
      items.back() += c;
  }
  return items;
}

Value listOf(const Values& items) { return fmt::format("({})", fmt::join(items, ",")); }

double numberIn(std::string_view value, double fallback) {
  const Values inner = itemsOf(value);
  return parseNumber(inner.empty() ? value : inner.front()).value_or(fallback);
}

Value realOf(double number) { return fmt::format("{:.15E}", number); }

std::string textIn(std::string_view value) {
  if (value.size() < 2 || !value.starts_with('\'')) return {};
  std::string text;
  for (value = value.substr(1, value.size() - 2); !value.empty();) text += takeCharacter(value);
  return toUtf8(text);
}

std::size_t pointIndexIn(const Value& number, std::size_t count) {
  const double index = numberIn(number) - 1;
  const bool exists = index >= 0 && index < static_cast<double>(count);
  if (!exists) throw FormatError("a face or a curve uses point " + excerpt(number) + ", which does not exist");
  return static_cast<std::size_t>(index);
}

StepFile::StepFile(std::string_view text) {
  if (text.find("ISO-10303-21") == kNowhere) throw FormatError("it does not start like an IFC file");
  bool isInData = false;
  for (;;) {
    const std::string statement = takeStatement(text);
    if (statement.starts_with('#')) read(statement);
    if (statement.starts_with("FILE_SCHEMA"))
      for (const Value& names : itemsOf(statement))
        for (const Value& name : itemsOf(names)) schema_ = textIn(name);
    isInData |= statement.starts_with("DATA");
    if (statement == "END-ISO-10303-21" || (isInData && statement == "ENDSEC")) return;
  }
}

void StepFile::read(std::string_view statement) {
  const std::size_t equals = statement.find('=');
  const std::size_t open = statement.find('(', equals);
  if (open == kNowhere || !statement.ends_with(')')) throw FormatError(excerpt(statement) + " is not an entity");
  const Value reference(statement.substr(0, equals));
  const std::string type(statement.substr(equals + 1, open - equals - 1));
  const auto [entry, isNew] = entities_.try_emplace(reference, reference, type, itemsOf(statement));
  if (!isNew) throw FormatError("entity " + excerpt(reference) + " is defined twice");
  original_.push_back(&entry->second);
  lastId_ = std::max(lastId_, parsed<std::uint64_t>(reference.substr(1), 10));
}

const Entity& StepFile::at(const Value& reference) const {
  static const Entity none{"$"};
  const auto found = entities_.find(reference);
  return found == entities_.end() ? none : found->second;
}

Value StepFile::add(std::string type, Values arguments) {
  Value reference = fmt::format("#{}", ++lastId_);
  Entity entity{reference, std::move(type), std::move(arguments)};
  added_.push_back(&entities_.emplace(reference, std::move(entity)).first->second);
  return reference;
}

std::string StepFile::write() const {
  std::string text = "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC2X3'));\nENDSEC;\nDATA;\n";
  const auto append = [&text](const Entity* entity) {
    if (!entity->type.empty()) text += entity->reference + '=' + entity->type + listOf(entity->arguments) + ";\n";
  };
  std::ranges::for_each(original_, append);
  std::ranges::for_each(added_, append);
  text += "ENDSEC;\nEND-ISO-10303-21;\n";
  return text;
}

}  // namespace sightline::ifc
