#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

#include "core/support/errors.h"

namespace sightline {

/// Appends little-endian numbers and LEB128 varints.
class ByteWriter {
 public:
  void u32(std::uint32_t value) { fixed(value, 4); }
  void u64(std::uint64_t value) { fixed(value, 8); }
  void f32(float value) { u32(std::bit_cast<std::uint32_t>(value)); }
  void varint(std::uint32_t value) {
    for (; value >= 0x80; value >>= 7U) bytes_.push_back(static_cast<char>(value | 0x80U));
    bytes_.push_back(static_cast<char>(value));
  }
  void raw(std::string_view bytes) { bytes_ += bytes; }
  /// Bytes after their count.
  void text(std::string_view bytes) {
    varint(static_cast<std::uint32_t>(bytes.size()));
    raw(bytes);
  }

  const std::string& bytes() const { return bytes_; }

 private:
  void fixed(std::uint64_t value, unsigned size) {
    for (unsigned i = 0; i < size; ++i) bytes_.push_back(static_cast<char>(value >> (8 * i)));
  }

  std::string bytes_;
};

/// Reads what `ByteWriter` wrote, and throws `InputError` about `file` where the bytes make no sense.
class ByteReader {
 public:
  ByteReader(std::string_view bytes, std::string_view file) : rest_(bytes), file_(file) {}

  std::uint32_t u32() { return static_cast<std::uint32_t>(fixed(4)); }
  std::uint64_t u64() { return fixed(8); }
  float f32() { return std::bit_cast<float>(u32()); }
  std::uint32_t varint() {
    std::uint64_t value = 0;
    for (unsigned shift = 0;; shift += 7) {
      const std::uint64_t byte = fixed(1);
      value |= (byte & 0x7FU) << shift;
      require(shift < 32 && value <= UINT32_MAX, "a number is too long");
      if (byte < 0x80) return static_cast<std::uint32_t>(value);
    }
  }
  std::string_view raw(std::uint64_t size) {
    require(size <= rest_.size(), "a section ends too soon");
    const std::string_view bytes = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return bytes;
  }
  std::string_view text() { return raw(varint()); }

  std::size_t left() const { return rest_.size(); }

  void require(bool condition, std::string_view fault) const {
    if (!condition)
      throw InputError(std::string(file_), "the file is damaged (" + std::string(fault) + "); bake it again");
  }

 private:
  std::uint64_t fixed(unsigned size) {
    const std::string_view bytes = raw(size);
    std::uint64_t value = 0;
    for (unsigned i = 0; i < size; ++i) value |= std::uint64_t{static_cast<unsigned char>(bytes[i])} << (8 * i);
    return value;
  }

  std::string_view rest_;
  std::string_view file_;
};

}  // namespace sightline
