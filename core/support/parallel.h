#pragma once

#include <cstddef>
#include <functional>

namespace sightline {

/// Runs `body(i)` for each i below `count` on the worker threads, in any order. The first exception ends the loop and
/// is thrown on. A loop that returns has run in full, whatever happens to a loop around it.
void parallelFor(std::size_t count, const std::function<void(std::size_t)>& body);

/// Caps the threads of every later `parallelFor` in this process.
void limitThreads(int count);
int threadLimit();

}  // namespace sightline
