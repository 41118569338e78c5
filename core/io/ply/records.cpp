#include "core/io/ply/records.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <charconv>

#include "core/io/format_error.h"
#include "core/support/text.h"

namespace sightline::ply {
namespace {

constexpr std::string_view kHeaderEnd = "end_header";

[[noreturn]] void failCutShort() { throw FormatError("the file is cut short: it holds less than its header declares"); }

std::optional<Type> typeNamed(std::string_view word) {
  const std::string lower = lowerCase(word);
  if (lower == "float" || lower == "float32") return Type{Type::Kind::Real, 4};
  if (lower == "double" || lower == "float64" || lower == "double64") return Type{Type::Kind::Real, 8};
  const Type::Kind kind = lower.starts_with('u') ? Type::Kind::Unsigned : Type::Kind::Signed;
  const std::string name = lower.substr(kind == Type::Kind::Unsigned ? 1 : 0);
  if (name == "char" || name == "int8") return Type{kind, 1};
  if (name == "short" || name == "int16") return Type{kind, 2};
  if (name == "int" || name == "int32") return Type{kind, 4};
  if (name == "int64") return Type{kind, 8};
  return std::nullopt;
}

/// Where binary records start, or nothing for a text file. Their first byte may well look like a line end, so a
/// carriage return is followed by a line feed only if the header's other lines are.
std::optional<std::size_t> binaryStart(std::string_view bytes) {
  const std::string_view header = bytes.substr(0, bytes.find(kHeaderEnd));
  if (lowerCase(header).find("format binary_") == std::string::npos &&
      lowerCase(header).find("_endian 1.0") == std::string::npos)
    return std::nullopt;
  const std::size_t lineEnd = bytes.find_first_of("\r\n", header.size());
  if (lineEnd == std::string_view::npos) failCutShort();
  return lineEnd + (bytes.substr(lineEnd).starts_with("\r\n") && !header.ends_with('\r') ? 2 : 1);
}

double valueOf(std::uint64_t bits, const Type& type) {
  if (type.kind == Type::Kind::Unsigned) return static_cast<double>(bits);
  if (type.kind == Type::Kind::Real)
    return type.size == 8 ? std::bit_cast<double>(bits) : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  const std::size_t unused = 64 - 8 * type.size;
  return static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused);
}

}  // namespace

Records::Records(std::string bytes) : bytes_(std::move(bytes)) {
  const std::optional<std::size_t> start = binaryStart(bytes_);
  if (!start) bytes_ = decodeText(std::move(bytes_)).utf8;
  const std::string header = start ? decodeText(bytes_.substr(0, *start)).utf8 : "";
  rest_ = start ? header : bytes_;
  readHeader();
  if (start) rest_ = std::string_view(bytes_).substr(*start);
}

void Records::fail(const std::string& cause) const {
  throw FormatError(isText_ || isInHeader_ ? fmt::format("line {}: {}", lineNumber_, cause) : cause);
}

void Records::readHeader() {
  if (!lowerCase(trimmed(rest_).substr(0, 3)).starts_with("ply"))
    throw FormatError("it does not start like a PLY file");
  while (isInHeader_) {
    if (rest_.empty()) failCutShort();
    std::string_view line = takeLine(rest_);
    ++lineNumber_;
    const std::string keyword = lowerCase(takeWord(line));
    if (keyword == kHeaderEnd) isInHeader_ = false;
    if (!rest_.empty()) declare(keyword, line);
  }
}

void Records::declare(const std::string& keyword, std::string_view words) {
  const auto typeOf = [this](std::string_view word) {
    const std::optional<Type> type = typeNamed(word);
    if (!type) fail(excerpt(word) + " is not a PLY type");
    return *type;
  };
  const std::string first = lowerCase(takeWord(words));
  if (keyword == "format") {
    isText_ = first == "ascii";
    isBigEndian_ = first == "binary_big_endian";
    if (!isText_ && !isBigEndian_ && first != "binary_little_endian") fail(excerpt(first) + " is not a PLY format");
  } else if (keyword == "comment" && first == "texturefile" && texture_.empty()) {
    texture_ = trimmed(words);
  } else if (keyword == "element") {
    const std::string_view digits = trimmed(words);
    const char* end = std::to_address(digits.end());
    const auto result = std::from_chars(std::to_address(digits.begin()), end, elements_.emplace_back(first).count);
    if (result.ec != std::errc() || result.ptr != end) fail(excerpt(digits) + " is not a count");
  } else if (keyword == "property" && !elements_.empty()) {
    Property& property = elements_.back().properties.emplace_back();
    if (first == "list") property.lengthType = typeOf(takeWord(words));
    property.type = typeOf(first == "list" ? takeWord(words) : first);
    property.name = lowerCase(takeWord(words));
  }
}

const Record& Records::next(const Element& element) {
  for (line_ = {}; isText_ && line_.empty(); ++lineNumber_) {
    if (rest_.empty()) failCutShort();
    line_ = trimmed(takeLine(rest_));
    if (line_.starts_with("comment") || line_.starts_with('#')) line_ = {};
  }
  record_.resize(element.properties.size());
  for (std::size_t i = 0; i < record_.size(); ++i) {
    const Property& property = element.properties[i];
    const double length = property.lengthType ? nextValue(*property.lengthType).exact : 1;
    if (!(length >= 0) || length != std::floor(length)) fail(fmt::format("{} is not the length of a list", length));
    record_[i].clear();
    while (static_cast<double>(record_[i].size()) < length) record_[i].push_back(nextValue(property.type));
  }
  return record_;
}

bool Records::isAtEnd() const {
  return rest_.find_first_not_of(std::string_view(" \t\r\n\x1A\0", 6)) == std::string_view::npos;
}

Coordinate Records::nextText(const Type& type) {
  const std::string_view word = takeWord(line_);
  if (word.empty()) fail("it is cut short: it has fewer values than the header declares");
  const std::optional<Coordinate> value = parseCoordinate(word, type.kind != Type::Kind::Real || type.size == 8);
  if (!value) fail(excerpt(word) + " is not a number");
  return *value;
}

Coordinate Records::nextBinary(const Type& type) {
  if (rest_.size() < type.size) failCutShort();
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < type.size; ++i)
    bits = bits << 8U | static_cast<unsigned char>(rest_[isBigEndian_ ? i : type.size - 1 - i]);
  rest_.remove_prefix(type.size);
  const double value = valueOf(bits, type);
  return {value, static_cast<float>(value)};
}

}  // namespace sightline::ply
