#include "core/culling/background_set_up.h"

namespace sightline {

void BackgroundSetUp::start(std::function<void()> work, std::function<void()> onEnd) {
  if (thread_.joinable()) return;
  thread_ = std::jthread([this, work = std::move(work), onEnd = std::move(onEnd)] {
    try {
      work();
    } catch (const std::exception& error) {
      failure_ = dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "there is not enough memory" : error.what();
      hasFailed_ = true;
    }
    onEnd();
  });
}

}  // namespace sightline
