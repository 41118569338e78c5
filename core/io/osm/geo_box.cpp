#include "core/io/osm/geo_box.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <glm/trigonometric.hpp>
#include <vector>

#include "core/support/errors.h"
#include "core/support/text.h"

namespace sightline {
namespace {

constexpr double kMetresPerDegree = 111'000;
/// Far less than a map resolves, and enough to keep a place on the box's edge inside.
constexpr double kRounding = 1e-10;

DVec2 halfSizeOf(const GeoBox& box) {
  return DVec2(box.east - box.west + (box.west > box.east ? 360 : 0), box.north - box.south) / 2.0;
}

DVec2 shorterWay(const DVec2& from, const DVec2& to) { return {std::remainder(to.x - from.x, 360), to.y - from.y}; }

DVec2 fromMiddle(const GeoBox& box, const DVec2& place) {
  return shorterWay(DVec2(box.west, box.south) + halfSizeOf(box), place);
}

std::vector<double> numbersIn(std::string text, const std::string& subject) {
  std::ranges::replace(text, ',', ' ');
  std::vector<double> numbers;
  for (std::string_view rest = trimmed(text); !rest.empty();) {
    const std::string_view word = takeWord(rest);
    numbers.push_back(parseNumber(word).value_or(NAN));
    if (!std::isfinite(numbers.back())) throw InputError(subject, excerpt(word) + " is not a number of degrees");
  }
  return numbers;
}

}  // namespace

bool GeoBox::contains(const DVec2& place, double margin) const {
  const DVec2 beyond = glm::abs(fromMiddle(*this, place)) - halfSizeOf(*this) - kRounding;
  return beyond.y * kMetresPerDegree <= margin &&
         beyond.x * kMetresPerDegree * std::cos(glm::radians(place.y)) <= margin;
}

std::optional<std::pair<double, double>> GeoBox::clip(const DVec2& from, const DVec2& to) const {
  const DVec2 start = fromMiddle(*this, from);
  const DVec2 way = shorterWay(from, to);
  const DVec2 half = halfSizeOf(*this) + kRounding;
  double enters = 0;
  double leaves = 1;
  for (int axis = 0; axis < 2; ++axis) {
    if (way[axis] == 0 && std::abs(start[axis]) > half[axis]) return std::nullopt;
    if (way[axis] == 0) continue;
    const double side = std::copysign(half[axis], way[axis]);
    enters = std::max(enters, (-side - start[axis]) / way[axis]);
    leaves = std::min(leaves, (side - start[axis]) / way[axis]);
  }
  return enters < leaves ? std::optional(std::pair(enters, leaves)) : std::nullopt;
}

std::string GeoBox::text() const { return fmt::format("{},{},{},{}", west, south, east, north); }

GeoBox parseGeoBox(std::string_view text, const std::string& subject) {
  const std::vector<double> numbers = numbersIn(std::string(text), subject);
  if (numbers.size() != 4)
    throw InputError(subject,
                     "must be four numbers with decimal points, west,south,east,north, such as "
                     "-0.13,51.5,-0.11,51.51");
  const GeoBox box{numbers[0], numbers[1], numbers[2], numbers[3]};
  if (std::abs(box.west) > 180 || std::abs(box.east) > 180)
    throw InputError(subject, "west and east, the first and third numbers, must be from -180 to 180");
  if (std::abs(box.south) > 90 || std::abs(box.north) > 90)
    throw InputError(subject, "south and north, the second and fourth numbers, must be from -90 to 90");
  if (box.south >= box.north) throw InputError(subject, "south must be less than north, in west,south,east,north");
  if (const double width = 2 * halfSizeOf(box).x; width == 0 || (box.west > box.east && width > 180))
    throw InputError(subject, "west must be less than east, unless the box crosses the antimeridian");
  return box;
}

}  // namespace sightline
