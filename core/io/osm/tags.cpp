#include "core/io/osm/tags.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <span>

#include "core/support/text.h"

namespace sightline::osm {
namespace {

constexpr auto kKeptKeys = std::to_array<std::string_view>({"addr:housename",
                                                            "addr:housenumber",
                                                            "addr:place",
                                                            "addr:street",
                                                            "area",
                                                            "building",
                                                            "building:height",
                                                            "building:levels",
                                                            "building:min_height",
                                                            "building:min_level",
                                                            "building:part",
                                                            "height",
                                                            "highway",
                                                            "indoor",
                                                            "lanes",
                                                            "layer",
                                                            "leaf_type",
                                                            "levels",
                                                            "location",
                                                            "min_height",
                                                            "min_level",
                                                            "name",
                                                            "natural",
                                                            "parking",
                                                            "roof:height",
                                                            "roof:levels",
                                                            "tunnel",
                                                            "type",
                                                            "wall",
                                                            "width"});
static_assert(std::ranges::is_sorted(kKeptKeys));

/// OpenStreetMap allows 255 characters, each of up to 4 bytes.
constexpr std::size_t kLongestValue = 1020;

constexpr double kFoot = 0.3048;
constexpr double kInch = 0.0254;

struct Unit {
  std::string_view word;
  double size = 1;
};

/// A word comes before those that it starts with.
constexpr auto kLengthUnits = std::to_array<Unit>(
    {{"meters"},      {"metres"},    {"metros"},    {"meter"},         {"metre"},       {"metri"},
     {"mm", 0.001},   {"m"},         {"м"},         {"cm", 0.01},      {"km", 1000},    {"feet", kFoot},
     {"foot", kFoot}, {"ft", kFoot}, {"''", kInch}, {"'", kFoot},      {"’", kFoot},    {"′", kFoot},
     {"\"", kInch},   {"”", kInch},  {"″", kInch},  {"inches", kInch}, {"inch", kInch}, {"in", kInch}});
constexpr auto kCountUnits = std::to_array<Unit>({{"levels"}, {"floors"}, {"storeys"}, {"stories"}, {"+"}});

constexpr auto kBlanks = std::to_array<std::string_view>({" ", "\t", "\u00A0", "\u202F"});
constexpr auto kHedges = std::to_array<std::string_view>({"~", "≈", ">", "<", "+", "ca.", "ca", "approx.", "about"});
constexpr auto kRangeMarks = std::to_array<std::string_view>({"-", "–", "to"});
constexpr auto kListMarks = std::to_array<std::string_view>({";", ",", "-", "–", "to"});

/// Reads a value from left to right.
class Measures {
 public:
  Measures(std::string_view text, std::span<const Unit> units) : rest_(text), units_(units) {}

  std::optional<double> largest() {
    double largest = 0;
    do {
      takeAny(kHedges);
      const std::optional<double> measure = takeMeasure();
      if (!measure) return std::nullopt;
      largest = std::max(largest, *measure);
    } while (takeAny(kListMarks) && !isAtEnd());
    return rest_.empty() && std::isfinite(largest) ? std::optional(largest) : std::nullopt;
  }

 private:
  void skipBlanks() {
    while (std::ranges::any_of(kBlanks, [this](std::string_view blank) { return take(blank); })) {
    }
  }

  bool isAtEnd() {
    skipBlanks();
    return rest_.empty();
  }

  bool take(std::string_view word) {
    if (!rest_.starts_with(word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  bool takeAny(std::span<const std::string_view> words) {
    skipBlanks();
    return std::ranges::any_of(words, [this](std::string_view word) { return take(word); });
  }

  std::optional<double> takeNumber() {
    skipBlanks();
    const auto digitsEnd = [this](std::size_t from) {
      return std::min(rest_.find_first_not_of("0123456789", from), rest_.size());
    };
    std::size_t end = digitsEnd(0);
    if (end < rest_.size() && (rest_[end] == '.' || rest_[end] == ',')) {
      const bool isList = rest_[end] == ',' && (digitsEnd(end + 1) == end + 1 || commasList_);
      if (!isList) end = digitsEnd(end + 1);
    }
    const std::string_view number = rest_.substr(0, end);
    rest_.remove_prefix(end);
    return number.empty() ? std::nullopt : parseNumber(number);
  }

  std::optional<double> takeUnit() {
    skipBlanks();
    const auto unit = std::ranges::find_if(units_, [this](const Unit& known) { return take(known.word); });
    if (unit == units_.end()) return std::nullopt;
    take(".");
    return unit->size;
  }

  std::optional<double> takeMeasure() {
    std::optional<double> number = takeNumber();
    if (number && takeAny(kRangeMarks)) {  // both ends share the unit: "30-40 ft"
      const std::optional<double> end = takeNumber();
      number = end ? std::max(number, end) : end;
    }
    const std::optional<double> unit = takeUnit();
    if (!number || !unit) return number;
    const std::optional<double> inches = *unit == kFoot ? takeNumber() : std::nullopt;
    if (inches && takeUnit().value_or(kInch) != kInch) return std::nullopt;
    return *number * *unit + inches.value_or(0) * kInch;
  }

  std::string_view rest_;
  std::span<const Unit> units_;
  /// As in "3,4,5", but not in "3,5" or "3,5;4,5".
  bool commasList_ = std::ranges::count(rest_, ',') > 1 && rest_.find_first_of(";-") == std::string_view::npos;
};

}  // namespace

void Tags::add(std::string_view key, std::string_view value) {
  ++count_;
  const auto [known, end] = std::ranges::equal_range(kKeptKeys, key);
  if (known != end && (*this)[key].empty() && !trimmed(value).empty())
    kept_.emplace_back(*known, trimmed(value).substr(0, kLongestValue));
}

std::string_view Tags::operator[](std::string_view key) const {
  assert(std::ranges::binary_search(kKeptKeys, key));
  const auto tag = std::ranges::find(kept_, key, &decltype(kept_)::value_type::first);
  return tag == kept_.end() ? std::string_view() : tag->second;
}

bool Tags::affirms(std::string_view key) const {
  const std::string value = lowerCase((*this)[key]);
  return !value.empty() && value != "no" && value != "none" && value != "false";
}

std::optional<double> parseLength(std::string_view text) { return Measures(lowerCase(text), kLengthUnits).largest(); }

std::optional<double> parseCount(std::string_view text) { return Measures(lowerCase(text), kCountUnits).largest(); }

}  // namespace sightline::osm
