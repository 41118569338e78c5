#pragma once

#include <cstdint>

namespace sightline {

/// SplitMix64. Unlike the standard distributions it gives the same numbers with every library, which stored object ids
/// rely on. Draw numbers in separate statements or in braces: the order of function arguments is up to the compiler.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9E3779B97F4A7C15ULL;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9ULL;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBULL;
    return bits ^ (bits >> 31U);
  }

  float unit() { return static_cast<float>(next() >> 40U) * 0x1p-24F; }  ///< in [0, 1)
  float between(float low, float high) { return low + (high - low) * unit(); }
  std::uint32_t below(std::uint64_t count) { return static_cast<std::uint32_t>(next() % count); }
  bool chance(float probability) { return unit() < probability; }

 private:
  std::uint64_t state_;
};

}  // namespace sightline
