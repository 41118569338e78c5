// Text decoding, words and numbers, against the C library's iconv and strtod.

#include "core/support/text.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "fuzz/fuzzing.h"

namespace sightline::fuzz {
namespace {

/// Nothing if the text is not valid UTF-8.
std::optional<std::string> converted(std::string utf8, iconv_t converter) {
  std::string result(4 * utf8.size(), '\0');
  char* in = utf8.data();
  char* out = result.data();
  std::size_t inLeft = utf8.size();
  std::size_t outLeft = result.size();
  iconv(converter, &in, &inLeft, &out, &outLeft);
  result.resize(result.size() - outLeft);
  return inLeft == 0 ? std::optional(result) : std::nullopt;
}

void checkEncodings(const std::string& text) {
  static const std::array converters{iconv_open("UTF-16LE", "UTF-8"), iconv_open("UTF-16BE", "UTF-8"),
                                     iconv_open("UTF-32LE", "UTF-8"), iconv_open("UTF-32BE", "UTF-8")};
  for (iconv_t converter : converters) {
    const std::optional<std::string> wide = converted("\uFEFFx" + text, converter);
    require(wide.has_value(), "decoded text is valid UTF-8");
    require(decodeText(wide.value_or("")).utf8 == 'x' + text, "every encoding gives the same text");
  }
}

void checkNumber(std::string word) {
  const std::optional<double> number = parseNumber(word);
  if (word.find_first_not_of("0123456789+-.,eE") != std::string::npos) return;
  std::ranges::replace(word, ',', '.');
  char* end = nullptr;
  const double expected = std::strtod(word.c_str(), &end);
  require(number.has_value() == (*end == '\0'), "numbers are what strtod takes");
  if (number) require(*number == expected || std::fpclassify(expected) == FP_SUBNORMAL, "a number has strtod's value");
}

void check(std::string_view input) {
  const std::string text = decodeText(std::string(input)).utf8;
  require(text.find('\r') == std::string::npos, "lines end in one way");
  checkEncodings(text);
  require(toUtf8(text) == text, "valid text is left alone");
  require(trimmed(trimmed(text)) == trimmed(text), "trimming is complete");
  require(toUtf8(excerpt(input)) == excerpt(input), "an excerpt is valid UTF-8");
  require(looseKey(lowerCase(text)) == looseKey(text), "a loose key ignores case");
  for (std::string_view rest = text, word; !(word = takeWord(rest)).empty();) {
    require(trimmed(word) == word, "a word has no blanks at its ends");
    checkNumber(std::string(word));
  }
}

}  // namespace
}  // namespace sightline::fuzz

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  sightline::fuzz::check(sightline::fuzz::bytesOf(data, size));
  return 0;
}
