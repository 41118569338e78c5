#pragma once

#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

namespace sightline {

/// A view of a JSON value that may be absent. A value of the wrong type throws `FormatError`, naming its key.
class Json {
 public:
  Json() = default;
  Json(const nlohmann::json* value, std::string_view key) : value_(value), key_(key) {}

  explicit operator bool() const { return value_ != nullptr; }

  /// A member, which is absent if this value is. `key` must outlive the result.
  Json operator[](std::string_view key) const;
  Json extension(std::string_view name) const { return (*this)["extensions"][name]; }

  /// The key of an object's member that sorts first, or nothing.
  std::string_view firstKey() const;

  bool isArray() const;
  bool isNumber() const;

  /// The length of an array, or 0 if it is absent.
  std::size_t size() const;
  /// An element, which must exist.
  Json at(std::size_t index) const;

  /// A whole number from 0 to 2^32 - 1.
  std::size_t count() const;
  std::size_t count(std::size_t fallback) const { return *this ? count() : fallback; }
  double number() const;
  double number(double fallback) const { return *this ? number() : fallback; }
  bool isTrue() const;
  /// Empty if it is absent.
  std::string_view text() const;
  /// Without blanks at its ends. Names carry no geometry, so one of the wrong type is just left out.
  std::string name() const;

  /// A vector or an array of numbers, of the same length as the fallback.
  template <class Vector>
  Vector numbers(Vector fallback) const {
    constexpr std::size_t kLength = sizeof(Vector) / sizeof(fallback[0]);
    if (!*this) return fallback;
    if (size() != kLength) fail("must hold " + std::to_string(kLength) + " numbers");
    for (unsigned i = 0; i < kLength; ++i) fallback[i] = static_cast<typename Vector::value_type>(at(i).number());
    return fallback;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const;

  const nlohmann::json* value_ = nullptr;
  std::string_view key_;
};

/// Throws `FormatError`. `text` comes from `decodeText`.
std::shared_ptr<const nlohmann::json> parseJson(std::string_view text);
/// Parses a `part` of the text. Errors are located in the whole.
std::shared_ptr<const nlohmann::json> parseJson(std::string_view text, std::string_view part);
/// Throws the `FormatError` for a fault at this offset, which may be the text's end.
[[noreturn]] void refuseJson(std::string_view text, std::size_t offset);

/// As a JSON string, with its quotes.
std::string quotedJson(std::string_view text);

}  // namespace sightline
