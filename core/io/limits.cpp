#include "core/io/limits.h"

#include <fmt/core.h>
#include <sys/sysinfo.h>

#include "core/io/format_error.h"

namespace sightline {
namespace {

std::uint64_t memoryWithSwap() {
  struct sysinfo system{};
  if (::sysinfo(&system) != 0) return UINT64_MAX;
  return (std::uint64_t{system.totalram} + system.totalswap) * system.mem_unit;
}

}  // namespace

void checkObjectCount(std::uint64_t count) {
  if (count > kMostObjects)
    throw FormatError(fmt::format("it has more objects than the limit of {} million", kMostObjects / 1'000'000));
}

void checkTriangleCount(std::uint64_t count) {
  if (count > kMostTriangles)
    throw FormatError(fmt::format("it has more triangles than the limit of {} million", kMostTriangles / 1'000'000));
}

void checkNesting(std::size_t depth) {
  if (depth > kDeepestNesting) throw FormatError(fmt::format("its nodes nest over {} deep", kDeepestNesting));
}

void checkMemory(std::uint64_t bytes) {
  static const std::uint64_t memory = memoryWithSwap();
  if (bytes > memory)
    throw FormatError(fmt::format("it needs at least {:.1f} GB of memory, and this machine has {:.1f}",
                                  static_cast<double>(bytes) / 1e9, static_cast<double>(memory) / 1e9));
}

}  // namespace sightline
