#pragma once

#include <optional>
#include <vector>

#include "core/geometry/vector.h"
#include "core/io/cityjson/scanner.h"

namespace sightline::cityjson {

/// One top-level value of a file: a CityJSON object, or a feature that follows one in a sequence.
struct Record {
  bool isFeature = false;
  std::vector<DVec3> vertices;     ///< with the transform applied
  std::optional<Scanner> objects;  ///< stands before the value of "CityObjects"
  Parsed appearance;
  Parsed templates;
};

struct Contents {
  std::vector<Record> records;  ///< the first is not a feature
  std::string referenceSystem;
  std::vector<std::string> warnings;
};

/// Whether the text starts with a CityJSON object or feature, even one that is damaged further on.
bool startsWithRecord(std::string_view text);

/// The result refers to `text`.
Contents readRecords(std::string_view text);

}  // namespace sightline::cityjson
