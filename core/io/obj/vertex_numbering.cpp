#include "core/io/obj/vertex_numbering.h"

#include <meshoptimizer.h>

namespace sightline::obj {

std::uint32_t VertexNumbering::findOrAdd(const Corner& corner) {
  constexpr int kLongestSearch = 64;
  std::uint32_t& newest = newestAt_[corner.position];
  if (newest >= vertices_.size() || vertices_[newest].corner.position != corner.position) newest = kNone;
  int steps = 0;
  for (std::uint32_t vertex = newest; vertex != kNone; vertex = vertices_[vertex].older) {
    if (vertices_[vertex].corner == corner) return vertex;
    if (++steps == kLongestSearch) return kNone;
  }
  vertices_.push_back({corner, newest});
  newest = static_cast<std::uint32_t>(vertices_.size() - 1);
  return newest;
}

std::vector<std::uint32_t> VertexNumbering::verticesOf(std::span<const Corner> corners) {
  vertices_.clear();
  std::vector<std::uint32_t> numbers(corners.size());
  for (std::size_t i = 0; i < corners.size(); ++i) {
    numbers[i] = findOrAdd(corners[i]);
    if (numbers[i] != kNone) continue;
    // Hashing gives the same numbers. It misses the cache far more often, but no position can slow it down.
    meshopt_generateVertexRemap(numbers.data(), nullptr, corners.size(), corners.data(), corners.size(),
                                sizeof(Corner));
    break;
  }
  return numbers;
}

}  // namespace sightline::obj
