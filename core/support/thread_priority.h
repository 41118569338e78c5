#pragma once

#include <sys/resource.h>
#include <unistd.h>

namespace sightline {

/// Lets the threads that draw have a busy processor before this one, for the rest of its life.
inline void lowerThreadPriority() {
  constexpr int kNiceness = 6;
  // Linux keeps a niceness for each thread. A refusal changes nothing that matters.
  setpriority(PRIO_PROCESS, gettid(), getpriority(PRIO_PROCESS, gettid()) + kNiceness);
}

}  // namespace sightline
