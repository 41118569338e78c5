#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace sightline {

/// Chains XXH3 hashes, so that the lengths of arrays count as well as their bytes. What is added must have no padding.
/// Stored files depend on the values.
class ChainedHash {
 public:
  explicit ChainedHash(std::uint64_t seed = 0) : hash_(seed) {}

  void addBytes(const void* bytes, std::size_t size);
  template <class... Value>
  void add(const Value&... values) {
    (addBytes(&values, sizeof values), ...);
  }
  template <class... Array>
  void addAll(const Array&... arrays) {
    (addBytes(arrays.data(), std::span(arrays).size_bytes()), ...);
  }

  std::uint64_t value() const { return hash_; }

 private:
  std::uint64_t hash_;
};

}  // namespace sightline
