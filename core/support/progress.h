#pragma once

#include <functional>
#include <string_view>

#include "core/support/errors.h"

namespace sightline {

/// A long job's line to whoever started it. The listener may be called from any thread, and returns false to cancel.
class Progress {
 public:
  using Listener = std::function<bool(std::string_view stage, double fraction)>;

  Progress() = default;
  explicit Progress(Listener listener) : listener_(std::move(listener)) {}

  /// `fraction` is the share of this stage that is done. Throws `Cancelled` when the job should stop.
  void report(std::string_view stage, double fraction) const {
    if (listener_ && !listener_(stage, fraction)) throw Cancelled();
  }

 private:
  Listener listener_;
};

}  // namespace sightline
