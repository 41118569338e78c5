#pragma once

#include <cstdint>
#include <string_view>

/// The constants of glTF 2.0 that both the reader and the writer need.
namespace sightline::gltf {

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

}  // namespace sightline::gltf
