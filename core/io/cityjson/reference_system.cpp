#include "core/io/cityjson/reference_system.h"

#include <fmt/core.h>

#include <charconv>
#include <glm/matrix.hpp>
#include <glm/trigonometric.hpp>
#include <limits>

#include "core/scene/origin.h"
#include "core/support/text.h"

namespace sightline::cityjson {
namespace {

// WGS 84
constexpr double kEquatorRadius = 6'378'137;
constexpr double kEccentricitySquared = 0.00669437999014;

constexpr int kWebMercator = 3857;

struct Extent {
  DVec3 center{0};
  DVec3 size{0};
};

Extent extentOf(std::span<const DVec3> vertices) {
  DVec3 low(std::numeric_limits<double>::max());
  DVec3 high = -low;
  for (const DVec3& vertex : vertices) {
    if (!isUsablePoint(vertex)) continue;
    low = glm::min(low, vertex);
    high = glm::max(high, vertex);
  }
  return low.x > high.x ? Extent{} : Extent{(low + high) / 2.0, high - low};
}

/// The first code in forms such as ".../EPSG/0/7415" and "urn:ogc:def:crs:EPSG:6.12:2263", or 0.
int epsgCodeIn(std::string_view system) {
  const std::string name = lowerCase(system);
  const std::size_t authority = name.find("epsg");
  if (authority == std::string::npos) return 0;
  std::string_view first = std::string_view(name).substr(authority);
  first = first.substr(0, first.find_first_of(",&+"));
  first = first.substr(first.find_last_of(":/") + 1);
  int code = 0;
  std::from_chars(first.data(), first.data() + first.size(), code);
  return code;
}

/// In metres, such a city would be under a metre wide, or a needle that stands away from its own origin.
bool isInDegrees(const Extent& extent, bool namesSystem) {
  const DVec2 place = glm::abs(DVec2(extent.center));
  const double width = std::max(extent.size.x, extent.size.y);
  if (std::max(place.x, place.y) > 360 || std::min(place.x, place.y) > 90 || glm::length(place) <= 2 * width)
    return false;
  return (namesSystem && width < 0.5) || (width < 2 && extent.size.z > 100 * width);
}

/// Metres in a radian of longitude and of latitude.
DVec2 radiiAt(double latitude) {
  const double squash = 1 - kEccentricitySquared * std::pow(std::sin(latitude), 2);
  return DVec2(std::cos(latitude), (1 - kEccentricitySquared) / squash) * kEquatorRadius / std::sqrt(squash);
}

Conversion fromDegrees(const DVec2& center) {
  const bool latitudeFirst = std::abs(center.y) > 90;
  const auto angles = [=](const DVec2& p) { return glm::radians(latitudeFirst ? DVec2(p.y, p.x) : p); };
  const DVec2 middle = angles(center);
  const double northRadius = radiiAt(middle.y).y;
  const auto ofPoint = [=](const DVec3& point) {
    const DVec2 at = angles(point);
    return DVec3((at - middle) * DVec2(radiiAt(at.y).x, northRadius), point.z);
  };
  return {
      .ofPoint = ofPoint,
      .warning = fmt::format("took its coordinates as degrees, {} first, and made them metres from {:.5f} N, {:.5f} E",
                             latitudeFirst ? "latitude" : "longitude", glm::degrees(middle.y), glm::degrees(middle.x))};
}

/// No map has heights of over 10 km.
bool isGeocentric(const DVec3& center) {
  return std::abs(glm::length(center) - kEquatorRadius) < 30'000 && std::abs(center.z) > 10'000;
}

Conversion fromGeocentric(const DVec3& center) {
  const DVec3 up = glm::normalize(center / DVec3(1, 1, 1 - kEccentricitySquared));
  const double longitude = std::atan2(center.y, center.x);
  const DVec3 east(-std::sin(longitude), std::cos(longitude), 0);
  const glm::dmat3 turn = glm::transpose(glm::dmat3(east, glm::cross(up, east), up));
  return {[=](const DVec3& point) { return turn * (point - center); }, turn,
          "took its coordinates as geocentric, and stood it upright at its centre"};
}

Conversion fromWebMercator(const DVec3& center) {
  const double shrink = 1 / std::cosh(center.y / kEquatorRadius);
  return {.ofPoint = [=](const DVec3& point) { return point * DVec3(shrink, shrink, 1); },
          .warning = fmt::format("scaled its Web Mercator plan by {:.4f}, to true metres", shrink)};
}

}  // namespace

Conversion conversionFor(std::string_view system, std::span<const DVec3> vertices) {
  const Extent extent = extentOf(vertices);
  const int code = epsgCodeIn(system);
  if (const std::optional<double> foot = footOf(code))
    return {[foot = *foot](const DVec3& point) { return point * foot; }, glm::dmat3(*foot),
            fmt::format("EPSG:{} is in feet; converted the plan and the heights to metres", code)};
  if (code == kWebMercator) return fromWebMercator(extent.center);
  if (isInDegrees(extent, !system.empty())) return fromDegrees(extent.center);
  if (isGeocentric(extent.center)) return fromGeocentric(extent.center);
  if (system.empty() || code != 0) return {};
  return {.warning =
              "its reference system has no EPSG code, and was taken to be in metres; if it is not, pass --scale"};
}

}  // namespace sightline::cityjson
