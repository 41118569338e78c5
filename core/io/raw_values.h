#pragma once

#include <bit>
#include <cassert>
#include <cstring>
#include <span>
#include <string_view>

/// Values as they lie in memory, which is also how binary glTF and STL store them.
namespace sightline {

static_assert(std::endian::native == std::endian::little, "values are copied without swapping bytes");

/// The value that starts at this byte, which need not be aligned.
template <class Value>
Value valueAt(std::string_view bytes, std::size_t at) {
  assert(at + sizeof(Value) <= bytes.size());
  Value value;
  std::memcpy(&value, &bytes[at], sizeof(Value));
  return value;
}

/// The bytes of a vector or an array, which must outlive them.
template <class Values>
std::string_view rawBytesOf(const Values& values) {
  return {reinterpret_cast<const char*>(values.data()), std::span(values).size_bytes()};
}

}  // namespace sightline
