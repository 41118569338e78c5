#pragma once

#include <ctime>

namespace sightline {

/// The processor time that all threads of this process have used so far.
inline double cpuSeconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

}  // namespace sightline
