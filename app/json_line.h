#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/geometry/vector.h"
#include "core/scene/ids.h"

namespace sightline {

/// One JSON object on one line, with its fields in the order in which they were added.
class JsonLine {
 public:
  JsonLine& text(std::string_view key, std::string_view value);
  JsonLine& texts(std::string_view key, std::span<const std::string> values);
  JsonLine& flag(std::string_view key, bool value);
  JsonLine& count(std::string_view key, std::uint64_t value);
  /// Written with the fewest digits that give the same value back, or as null when it is not finite.
  JsonLine& number(std::string_view key, double value);
  JsonLine& numbers(std::string_view key, std::span<const double> values);
  JsonLine& point(std::string_view key, const DVec3& value);
  JsonLine& ids(std::string_view key, std::span<const ObjectId> values);
  JsonLine& counts(std::string_view key, std::span<const std::uint32_t> values);

  /// Writes the line to standard output.
  void print() const;

 private:
  JsonLine& field(std::string_view key, const std::string& json);

  std::string fields_;
};

}  // namespace sightline
