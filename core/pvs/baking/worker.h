#pragma once

#include <vector>

#include "core/pvs/baking/entry.h"
#include "core/support/stage.h"

namespace sightline {

struct Assignment {
  std::uint32_t task = 0;
  std::string earlierNotes;
};

/// Hands finished work in, and asks for up to `wanted` more tasks. It returns none of them only when none is left.
using Exchange = std::function<std::vector<Assignment>(const std::vector<Entry>& finished, std::uint32_t wanted)>;

/// Works on a stage with all of this process's threads until no task is left. Each thread hands its work in about once
/// a second, and calls `heartbeat` after each task and note. If that throws, all of them stop.
void workOn(const Stage& stage, const Exchange& exchange, const std::function<void()>& heartbeat);

}  // namespace sightline
