#include "ui/session/measuring/comparison_csv.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/support/text.h"
#include "ui/session/measuring/exact_row.h"

namespace sightline {
namespace {

/// Excel refuses a string of more than 255 characters in a formula.
constexpr std::size_t kLongestLiteral = 200;

bool isAsciiLetter(unsigned char byte) { return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z'); }

bool endsInExtension(std::string_view text) {
  const std::size_t dot = text.rfind('.');
  return dot != std::string_view::npos && dot + 1 < text.size() &&
         std::ranges::all_of(text.substr(dot + 1), isAsciiLetter);
}

/// Whether a spreadsheet leaves this text alone. With a digit, even "Mar-1" is a date.
bool readsAsText(std::string_view text) {
  if (text.empty()) return true;
  const auto first = static_cast<unsigned char>(text.front());
  const bool startsWithLetter = isAsciiLetter(first) || (first >= 0xC3 && first <= 0xD4);  // to Cyrillic, in UTF-8
  const bool hasDigit = text.find_first_of("0123456789") != std::string_view::npos;
  const std::string word = lowerCase(trimmed(text));
  return startsWithLetter && (!hasDigit || endsInExtension(text)) && word != "true" && word != "false";
}

std::string inQuotes(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

/// A formula that only joins strings and line breaks.
std::string constantFormula(std::string_view text) {
  std::string formula = "=";
  std::string literal;
  for (const char c : text) {
    const bool breaksLine = c == '\n' || c == '\r';
    const bool startsCharacter = (static_cast<unsigned char>(c) & 0xC0U) != 0x80;
    if (breaksLine || (literal.size() >= kLongestLiteral && startsCharacter)) {
      formula += inQuotes(literal) + '&';
      literal.clear();
    }
    if (breaksLine)
      formula += fmt::format("CHAR({})&", int{c});
    else
      literal += c;
  }
  return formula + inQuotes(literal);
}

}  // namespace

std::string csvText(std::string_view text) {
  const std::string valid = toUtf8(text);
  return inQuotes(readsAsText(valid) ? valid : constantFormula(valid));
}

std::string csvOf(const ComparisonTable& table) {
  std::string csv =
      "\xEF\xBB\xBF"
      "scene,views,culler,frames,objects,triangles,cull_ms,cull_ms_p99,setup_ms,bake_ms,fallback_frames,approximate,"
      "foliage,remark,detail,drawn_triangles,drawn_surfels\r\n";
  for (const ComparisonRow& row : table.rows) {
    const RunCost& cost = row.cost;
    const std::string foliage = row.approximate && table.foliage ? fmt::format("{}", *table.foliage) : "";
    const std::string drawing = row.culler == kExactRowName ? ",,"
                                                            : fmt::format("{:.3g},{:.1f},{:.1f}", table.detail,
                                                                          cost.drawnTriangles, cost.drawnSurfels);
    csv += fmt::format("{},{},{},{},{:.1f},{:.1f},{:.4f},{:.4f},{:.4f},{:.4f},{},{},{},{},{}\r\n", csvText(table.scene),
                       csvText(table.views), csvText(row.culler), table.frames, cost.objects, cost.triangles, cost.cull,
                       cost.cullP99, cost.setup, cost.bake, cost.fallbacks, row.approximate ? "yes" : "no", foliage,
                       csvText(row.remark), drawing);
  }
  return csv;
}

}  // namespace sightline
