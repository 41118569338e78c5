#pragma once

#include <optional>
#include <string>
#include <string_view>

/// The one place that turns the bytes of a text file into lines, words and numbers. Nothing here depends on the locale.
namespace sightline {

inline constexpr std::string_view kCodePageWarning = "the text is not Unicode, and was read as Windows-1252";

struct Text {
  std::string utf8;              ///< valid, with '\n' line ends and no byte-order mark
  bool guessedCodePage = false;  ///< some bytes were not Unicode, and were read as Windows-1252
};

/// Reads UTF-8, UTF-16 and UTF-32 with any line ends.
Text decodeText(std::string bytes);

/// Makes a name valid UTF-8 by reading stray bytes as Windows-1252.
std::string toUtf8(std::string_view bytes);

std::string_view trimmed(std::string_view text);
/// Changes ASCII letters only.
std::string lowerCase(std::string_view text);
/// The same for spellings of a name that tools mix up: by case, by blanks and underscores, and by whether a Latin
/// accent is a character of its own, as macOS stores it.
std::string looseKey(std::string_view name);
/// The start of `text` in quotes and without control characters, for a message.
std::string excerpt(std::string_view text);

/// Removes the first word from `text` and returns it. It is empty when none is left.
std::string_view takeWord(std::string_view& text);
/// Removes the first line from `text`, and returns it without its end.
std::string_view takeLine(std::string_view& text);

/// Takes a decimal point or comma. The result may be infinite or NaN.
std::optional<double> parseNumber(std::string_view word);

}  // namespace sightline
