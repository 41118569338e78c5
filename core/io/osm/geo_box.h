#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "core/geometry/vector.h"

namespace sightline {

/// A part of the Earth, in degrees. It crosses the antimeridian if `west` is above `east`. A place is a longitude and
/// a latitude.
struct GeoBox {
  double west = 0;
  double south = 0;
  double east = 0;
  double north = 0;

  bool operator==(const GeoBox&) const = default;

  /// Whether a place lies in the box, or within about `margin` metres of it.
  bool contains(const DVec2& place, double margin = 0) const;
  /// The shares of the shorter way from one place to another at which it enters and leaves the box.
  std::optional<std::pair<double, double>> clip(const DVec2& from, const DVec2& to) const;
  /// As `parseGeoBox` takes it.
  std::string text() const;
};

/// Reads "west,south,east,north". Throws `InputError` about `subject`.
GeoBox parseGeoBox(std::string_view text, const std::string& subject);

}  // namespace sightline
