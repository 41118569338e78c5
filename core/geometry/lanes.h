#pragma once

#include <cstdint>

/// Several numbers at a time, in the 16-byte vector registers that every processor has.
namespace sightline {

inline constexpr int kLanes = 4;
using Lanes = float __attribute__((vector_size(16)));
/// What comparing lanes gives: all bits set where it holds.
using LaneMask = std::int32_t __attribute__((vector_size(16)));
using DoubleLanes = double __attribute__((vector_size(16)));
using ShortLanes = std::int16_t __attribute__((vector_size(16)));

inline Lanes allLanes(float value) { return Lanes{value, value, value, value}; }
inline Lanes lesser(Lanes a, Lanes b) { return a < b ? a : b; }
inline Lanes greater(Lanes a, Lanes b) { return a > b ? a : b; }
inline Lanes magnitudeOf(Lanes a) { return greater(a, -a); }

/// The lanes of `a` are numbered 0 to 3, and those of `b` 4 to 7.
template <int... Chosen>
Lanes pick(Lanes a, Lanes b) {
  return __builtin_shufflevector(a, b, Chosen...);
}

template <int... Chosen>
Lanes pick(Lanes a) {
  return pick<Chosen...>(a, a);
}

inline Lanes roundedLanes(DoubleLanes first, DoubleLanes second) {
  return __builtin_convertvector(__builtin_shufflevector(first, second, 0, 1, 2, 3), Lanes);
}

/// Bit i is set if the mask holds in lane i.
inline unsigned bitsOf(LaneMask mask) {
#ifdef __SSE2__
  return __builtin_ia32_movmskps(__builtin_bit_cast(Lanes, mask));
#else
  return (mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8);
#endif
}

inline bool holdsInAll(LaneMask mask) { return bitsOf(mask) == (1U << kLanes) - 1; }

/// Bit 2i is set if the mask holds in lane i.
inline unsigned evenBitsOf(ShortLanes mask) {
#ifdef __SSE2__
  using Bytes = char __attribute__((vector_size(16)));
  return __builtin_ia32_pmovmskb128(__builtin_bit_cast(Bytes, mask)) & 0x5555;
#else
  unsigned bits = 0;
  for (int lane = 0; lane < 2 * kLanes; ++lane) bits |= mask[lane] & (1U << 2 * lane);
  return bits;
#endif
}

}  // namespace sightline
