#include "core/io/json.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/io/format_error.h"
#include "core/support/text.h"

namespace sightline {

void Json::fail(const std::string& cause) const {
  throw FormatError(fmt::format("\"{}\" {}", key_, *this ? cause : "is missing"));
}

Json Json::operator[](std::string_view key) const {
  if (!*this) return {nullptr, key};
  if (!value_->is_object()) fail("must be an object");
  const auto member = value_->find(key);
  return {member == value_->end() || member->is_null() ? nullptr : &*member, key};
}

std::string_view Json::firstKey() const {
  if (*this && !value_->is_object()) fail("must be an object");
  return *this && !value_->empty() ? std::string_view(value_->begin().key()) : std::string_view();
}

bool Json::isArray() const { return *this && value_->is_array(); }

bool Json::isNumber() const { return *this && value_->is_number(); }

std::size_t Json::size() const {
  if (*this && !value_->is_array()) fail("must be an array");
  return *this ? value_->size() : 0;
}

Json Json::at(std::size_t index) const {
  if (index >= size()) fail(fmt::format("has no entry {}", index));
  return {&(*value_)[index], key_};
}

std::size_t Json::count() const {
  const double value = number();
  if (value < 0 || value != std::floor(value)) fail("must be a whole number that is not negative");
  if (value > std::numeric_limits<std::uint32_t>::max()) fail("is too large");
  return static_cast<std::size_t>(value);
}

double Json::number() const {
  if (!*this || !value_->is_number()) fail("must be a number");
  return value_->get<double>();
}

bool Json::isTrue() const {
  if (*this && !value_->is_boolean()) fail("must be true or false");
  return *this && value_->get<bool>();
}

std::string_view Json::text() const {
  if (!*this) return {};
  if (!value_->is_string()) fail("must be a string");
  return value_->get_ref<const std::string&>();
}

std::string Json::name() const { return *this && value_->is_string() ? std::string(trimmed(text())) : ""; }

void refuseJson(std::string_view text, std::size_t offset) {
  if (offset >= text.size()) throw FormatError("its JSON stops early; the file is cut short");
  const auto line = std::ranges::count(text.substr(0, offset + 1), '\n') + 1;
  throw FormatError(fmt::format("its JSON is not valid at line {} (byte {})", line, offset + 1));
}

std::shared_ptr<const nlohmann::json> parseJson(std::string_view text) { return parseJson(text, text); }

std::shared_ptr<const nlohmann::json> parseJson(std::string_view text, std::string_view part) {
  try {
    return std::make_shared<const nlohmann::json>(nlohmann::json::parse(part, nullptr, true, true));
  } catch (const nlohmann::json::parse_error& error) {
    refuseJson(text, static_cast<std::size_t>(part.data() - text.data()) + error.byte - 1);
  } catch (const nlohmann::json::out_of_range&) {
    throw FormatError("its JSON holds a number that is too large");
  }
}

std::string quotedJson(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace sightline
