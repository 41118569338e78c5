#include "ui/input.h"

namespace sightline {
namespace {

bool needsOwnFrame(const InputEvent& event, bool typing) {
  if (event.presses() || event.kind == InputEvent::Kind::ButtonUp) return true;
  if (event.kind != InputEvent::Kind::KeyDown || event.key == Key::Other) return false;
  return !typing || event.control || event.key >= Key::Left;
}

}  // namespace

std::vector<InputEvent> InputQueue::takeFrame(bool typing) {
  std::vector<InputEvent> frame;
  while (!events_.empty()) {
    const bool last = needsOwnFrame(events_.front(), typing);
    // A key waits for its own release to be seen, and for the text that was typed before it.
    if (last && typing && !frame.empty()) break;
    frame.push_back(std::move(events_.front()));
    events_.pop_front();
    if (last) break;
  }
  return frame;
}

}  // namespace sightline
