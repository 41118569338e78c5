#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

/// The constants of glTF 2.0 that both the reader and the writer need.
namespace sightline::gltf {

static_assert(std::endian::native == std::endian::little, "glTF data is copied without swapping bytes");

inline constexpr std::string_view kMagic = "glTF";
inline constexpr std::string_view kJsonChunk = "JSON";
inline constexpr std::string_view kBinaryChunk{"BIN\0", 4};
inline constexpr std::size_t kHeaderSize = 12;
inline constexpr std::size_t kChunkHeaderSize = 8;

inline constexpr std::size_t kInt8 = 5120;
inline constexpr std::size_t kUint8 = 5121;
inline constexpr std::size_t kInt16 = 5122;
inline constexpr std::size_t kUint16 = 5123;
inline constexpr std::size_t kUint32 = 5125;
inline constexpr std::size_t kFloat = 5126;

/// The value that starts at this byte, which need not be aligned.
template <class Value>
Value valueAt(std::string_view bytes, std::size_t at) {
  Value value;
  std::memcpy(&value, &bytes[at], sizeof(Value));
  return value;
}

}  // namespace sightline::gltf
