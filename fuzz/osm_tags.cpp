// OpenStreetMap tags, one "key=value" a line.

#include <fmt/core.h>

#include <cmath>

#include "core/io/osm/forms.h"
#include "core/support/text.h"
#include "fuzz/fuzzing.h"

namespace sightline::fuzz {
namespace {

void checkValue(std::string_view value) {
  const std::optional<double> length = osm::parseLength(value);
  for (const std::optional<double>& number : {length, osm::parseCount(value)})
    require(!number || (std::isfinite(*number) && *number >= 0), "a measure is finite and not negative");
  require(osm::parseLength(' ' + std::string(value) + ' ') == length, "blanks round a value make no difference");
  if (length && *length < 1e6)
    require(std::abs(osm::parseLength(fmt::format("{:f} m", *length)).value_or(-1) - *length) < 1e-5,
            "a length reads back");
}

void checkForms(const osm::Tags& tags) {
  if (const auto building = osm::buildingFormOf(tags))
    require(building->bottom >= 0 && building->bottom < building->top && building->top <= osm::kTallestBuilding,
            "a building has a height");
  if (const auto street = osm::streetFormOf(tags))
    require(street->width > 0 && street->width <= 60, "a street has a width");
  require(std::isnormal(osm::treeFormOf(tags).height.value_or(1)), "a tree has a height");
  const std::string name = osm::nameOf(tags);
  require(toUtf8(name) == name, "names are UTF-8");
}

void checkTags(std::string_view input) {
  osm::Tags tags;
  while (!input.empty()) {
    const std::string_view line = takeLine(input);
    const std::size_t equals = line.find('=');
    const std::string_view value = equals == std::string_view::npos ? line : line.substr(equals + 1);
    tags.add(line.substr(0, equals), value);
    checkValue(value);
  }
  checkForms(tags);
}

}  // namespace
}  // namespace sightline::fuzz

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  sightline::fuzz::checkTags(sightline::fuzz::bytesOf(data, size));
  return 0;
}
