#pragma once

#include <cstddef>
#include <cstdint>

/// The most that any reader accepts, as docs/formats.md states it. A reader checks a count before it allocates for it.
namespace sightline {

inline constexpr std::size_t kMostObjects = 20'000'000;  ///< before large ones are cut
/// A mesh counts once, however often it is placed. All the corners can then be numbered in 32 bits.
inline constexpr std::size_t kMostTriangles = 1'000'000'000;
inline constexpr std::size_t kDeepestNesting = 10'000;

/// Each throws `FormatError` for a number beyond its limit.
void checkObjectCount(std::uint64_t count);
void checkTriangleCount(std::uint64_t count);
void checkNesting(std::size_t depth);

/// Throws `FormatError` if the machine has less memory than this. The system would grant it, and then kill the program.
void checkMemory(std::uint64_t bytes);

}  // namespace sightline
