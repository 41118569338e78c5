#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <string>
#include <thread>

namespace sightline {

/// A culler's one-off set-up, on a thread of its own. Declare it after all that the work uses: it is joined when it
/// goes.
class BackgroundSetUp {
 public:
  /// Only the first call starts anything. `onEnd` is called from the thread, whether the work succeeds or throws.
  void start(std::function<void()> work, std::function<void()> onEnd);

  /// The cause, once the work has thrown.
  std::optional<std::string> failure() const { return hasFailed_ ? std::optional(failure_) : std::nullopt; }

 private:
  std::string failure_;  ///< belongs to the thread until `hasFailed_`
  std::atomic<bool> hasFailed_ = false;
  std::jthread thread_;
};

}  // namespace sightline
