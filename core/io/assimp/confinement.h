#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "core/support/progress.h"

namespace sightline {

struct Allowance {
  std::uint64_t memory = 0;  ///< in bytes, beyond what the program already holds
  unsigned seconds = 0;      ///< of processor time
};

/// What reading a file of this many bytes may take: ample for a real model, and little for one that only claims a size.
Allowance allowanceFor(std::uint64_t fileSize);

/// Runs `job` in a forked process, and returns its result. Throws `FormatError` if the job throws, crashes, stalls or
/// exceeds its allowance, and `Cancelled` if `progress` says so. The process never outlives the call or the program.
///
/// Only the calling thread exists in that process, so the job must not use `parallelFor`, `progress` or Qt.
std::string runConfined(const Allowance& allowance, const Progress& progress, const std::function<std::string()>& job);

}  // namespace sightline
