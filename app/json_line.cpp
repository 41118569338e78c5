#include "app/json_line.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

namespace sightline {
namespace {

std::string encoded(const nlohmann::json& value) {
  return value.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace

JsonLine& JsonLine::field(std::string_view key, const std::string& json) {
  fields_ += fmt::format("{}\"{}\":{}", fields_.empty() ? "" : ",", key, json);
  return *this;
}

JsonLine& JsonLine::text(std::string_view key, std::string_view value) { return field(key, encoded(value)); }
JsonLine& JsonLine::flag(std::string_view key, bool value) { return field(key, encoded(value)); }
JsonLine& JsonLine::count(std::string_view key, std::uint64_t value) { return field(key, encoded(value)); }
JsonLine& JsonLine::number(std::string_view key, double value) { return field(key, encoded(value)); }
JsonLine& JsonLine::ids(std::string_view key, std::span<const ObjectId> values) { return field(key, encoded(values)); }

JsonLine& JsonLine::texts(std::string_view key, std::span<const std::string> values) {
  return field(key, encoded(values));
}

JsonLine& JsonLine::counts(std::string_view key, std::span<const std::uint32_t> values) {
  return field(key, encoded(values));
}

JsonLine& JsonLine::numbers(std::string_view key, std::span<const double> values) {
  return field(key, encoded(values));
}

JsonLine& JsonLine::point(std::string_view key, const DVec3& value) {
  return field(key, encoded({value.x, value.y, value.z}));
}

void JsonLine::print() const { fmt::print("{{{}}}\n", fields_); }

}  // namespace sightline
