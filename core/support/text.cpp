#include "core/support/text.h"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <clocale>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <limits>

#include "core/support/wording.h"

namespace sightline {
namespace {

using namespace std::string_view_literals;

constexpr char32_t kReplacementCharacter = 0xFFFD;
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
constexpr std::string_view kMinusSign = "\xE2\x88\x92";

/// Bytes 0x80 to 0x9F. Above them, Windows-1252 agrees with Unicode.
constexpr std::u16string_view kWindows1252 = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
static_assert(kWindows1252.size() == 32);

unsigned byteAt(std::string_view bytes, std::size_t at) { return static_cast<unsigned char>(bytes[at]); }
bool isContinuation(unsigned byte) { return (byte & 0xC0U) == 0x80; }
bool isScalarValue(char32_t code) { return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF); }

unsigned encodedLength(char32_t code) {
  if (code < 0x800) return code < 0x80 ? 1 : 2;
  return code < 0x10000 ? 3 : 4;
}

void appendUtf8(std::string& text, char32_t code) {
  constexpr std::array<unsigned, 4> kLeads{0, 0xC0, 0xE0, 0xF0};
  unsigned rest = encodedLength(code) - 1;
  text += static_cast<char>(kLeads[rest] | (code >> (6 * rest)));
  while (rest-- > 0) text += static_cast<char>(0x80U | ((code >> (6 * rest)) & 0x3FU));
}

/// The length of the well-formed character at the start, or 0.
std::size_t utf8Length(std::string_view bytes) {
  const unsigned lead = byteAt(bytes, 0);
  if (lead < 0x80) return 1;
  const auto length = static_cast<unsigned>(std::countl_one(static_cast<unsigned char>(lead)));
  if (length < 2 || length > 4 || length > bytes.size()) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (unsigned i = 1; i < length; ++i) {
    if (!isContinuation(byteAt(bytes, i))) return 0;
    code = (code << 6U) | (byteAt(bytes, i) & 0x3FU);
  }
  return isScalarValue(code) && encodedLength(code) == length ? length : 0;
}

bool startsWithEightAsciiBytes(std::string_view bytes) {
  std::uint64_t eight = 0;
  if (bytes.size() < sizeof(eight)) return false;
  std::memcpy(&eight, bytes.data(), sizeof(eight));
  return (eight & 0x8080'8080'8080'8080U) == 0;
}

/// The length of the well-formed text at the start.
std::size_t wellFormedLength(std::string_view bytes) {
  std::string_view rest = bytes;
  while (!rest.empty()) {
    const std::size_t length = startsWithEightAsciiBytes(rest) ? 8 : utf8Length(rest);
    if (length == 0) break;
    rest.remove_prefix(length);
  }
  return bytes.size() - rest.size();
}

struct WideEncoding {
  std::size_t width = 2;
  bool bigEndian = false;

  char32_t unitAt(std::string_view bytes, std::size_t at) const {
    char32_t unit = 0;
    for (std::size_t i = 0; i < width; ++i) unit = (unit << 8U) | byteAt(bytes, at + (bigEndian ? i : width - 1 - i));
    return unit;
  }
};

/// Goes by the first character: a byte-order mark, or else ASCII, with which all our formats start.
std::optional<WideEncoding> wideEncodingOf(std::string_view bytes) {
  if (bytes.size() < 4) return std::nullopt;
  for (const WideEncoding encoding : {WideEncoding{4, false}, {4, true}, {2, false}, {2, true}}) {
    const char32_t first = encoding.unitAt(bytes, 0);
    if (first == 0xFEFF || (first > 0 && first < 0x80)) return encoding;
  }
  return std::nullopt;
}

std::string narrowed(std::string_view bytes, const WideEncoding& encoding) {
  std::string text;
  for (std::size_t at = 0; at + encoding.width <= bytes.size(); at += encoding.width) {
    char32_t code = encoding.unitAt(bytes, at);
    const bool startsPair = encoding.width == 2 && code >> 10U == 0x36 && at + 4 <= bytes.size();
    if (startsPair && encoding.unitAt(bytes, at + 2) >> 10U == 0x37) {
      at += 2;
      code = 0x10000 + ((code & 0x3FFU) << 10U) + (encoding.unitAt(bytes, at) & 0x3FFU);
    }
    appendUtf8(text, isScalarValue(code) ? code : kReplacementCharacter);
  }
  return text;
}

/// Works in place, so `to` must be no longer than `from`.
void replaceAll(std::string& text, std::string_view from, std::string_view to) {
  std::size_t found = text.find(from);
  if (found == std::string::npos) return;
  char* end = &text[found];
  while (found != std::string::npos) {
    const std::size_t after = found + from.size();
    found = text.find(from, after);
    end = std::ranges::copy(to, end).out;
    const std::size_t length = std::min(found, text.size()) - after;
    std::string::traits_type::move(end, &text[after], length);
    end += length;
  }
  text.resize(static_cast<std::size_t>(end - text.data()));
}

/// The length of the blank at this place, or 0.
std::size_t blankLength(std::string_view text, std::size_t at) {
  if (byteAt(text, at) <= ' ') return 1;
  return text[at] == kNoBreakSpace[0] && at + 1 < text.size() && text[at + 1] == kNoBreakSpace[1] ? 2 : 0;
}

std::size_t leadingBlanks(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size() && blankLength(text, length) > 0) length += blankLength(text, length);
  return length;
}

std::optional<double> parsePlainNumber(std::string_view word) {
  double value = 0;
  const char* last = std::to_address(word.end());
  const auto [end, error] = std::from_chars(std::to_address(word.begin()), last, value);
  if (end != last || error == std::errc::invalid_argument) return std::nullopt;
  if (error == std::errc()) return value;
  // `from_chars` does not say at which end the number is out of range.
  static auto* const plainLocale = ::newlocale(LC_ALL_MASK, "C", nullptr);
  value = ::strtod_l(std::string(word).c_str(), nullptr, plainLocale);
  return std::isinf(value) ? value : 0;
}

}  // namespace

std::string toUtf8(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  while (true) {
    const std::size_t length = wellFormedLength(bytes);
    text += bytes.substr(0, length);
    if (length == bytes.size()) return text;
    const unsigned stray = byteAt(bytes, length);
    appendUtf8(text, stray < 0xA0 ? kWindows1252[stray - 0x80] : stray);
    bytes.remove_prefix(length + 1);
  }
}

Text decodeText(std::string bytes) {
  Text text;
  if (const auto encoding = wideEncodingOf(bytes)) {
    text.utf8 = narrowed(bytes, *encoding);
  } else if (wellFormedLength(bytes) == bytes.size()) {
    text.utf8 = std::move(bytes);
  } else {
    text = {toUtf8(bytes), true};
  }
  replaceAll(text.utf8, kByteOrderMark, "");  // joined files have them in the middle too
  replaceAll(text.utf8, "\r\n", "\n");
  replaceAll(text.utf8, "\r", "\n");
  text.utf8.resize(text.utf8.find_last_not_of("\0\x1A"sv) + 1);  // padding, and the end mark of DOS
  return text;
}

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(leadingBlanks(text));
  while (!text.empty() && (byteAt(text, text.size() - 1) <= ' ' || text.ends_with(kNoBreakSpace)))
    text.remove_suffix(text.ends_with(kNoBreakSpace) ? kNoBreakSpace.size() : 1);
  return text;
}

std::string lowerCase(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower)
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  return lower;
}

std::string looseKey(std::string_view name) {
  constexpr char kAccentedLetter = '?';
  std::string text = lowerCase(toUtf8(name));
  replaceAll(text, kNoBreakSpace, " ");
  std::ranges::replace(text, '_', ' ');
  std::string key;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const unsigned lead = byteAt(text, at);
    const bool isAccent = lead == 0xCC && !key.empty();
    const bool isAccented = lead >= 0xC3 && lead <= 0xC5;
    if (isAccent) key.pop_back();
    key += isAccent || isAccented ? kAccentedLetter : text[at];
    if (isAccent || isAccented) ++at;
  }
  return key;
}

std::string excerpt(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 80);
  while (length > 0 && length < text.size() && isContinuation(byteAt(text, length))) --length;
  return '"' + onOneLine(toUtf8(text.substr(0, length))) + (length < text.size() ? "...\"" : "\"");
}

std::string_view takeWord(std::string_view& text) {
  const std::string_view rest = text.substr(leadingBlanks(text));
  std::size_t length = 0;
  while (length < rest.size() && blankLength(rest, length) == 0) ++length;
  text = rest.substr(length);
  return rest.substr(0, length);
}

std::string_view takeLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::optional<double> parseNumber(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  if (const auto value = parsePlainNumber(word)) return value;
  if (word.find("1.#") <= 1) return std::numeric_limits<double>::quiet_NaN();  // 1.#QNAN and -1.#IND, from Windows
  std::string plain(word);
  std::ranges::replace(plain, ',', '.');
  replaceAll(plain, kMinusSign, "-");
  return parsePlainNumber(plain);
}

}  // namespace sightline
