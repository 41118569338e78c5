#include "ui/input/input.h"

#include <utility>

namespace sightline {
namespace {

bool needsOwnFrame(const InputEvent& event, bool typing) {
  if (event.presses() || event.kind == InputEvent::Kind::ButtonUp) return true;
  if (event.kind != InputEvent::Kind::KeyDown || event.key == Key::Other) return false;
  return !typing || event.control || event.key >= Key::Left;
}

/// Dear ImGui takes a further frame to move the focus, and a key in that frame would go to the wrong place.
bool mayMoveFocus(const InputEvent& event, bool typing) {
  if (event.kind != InputEvent::Kind::KeyDown) return false;
  return typing ? event.key == Key::Enter || event.key == Key::Escape : event.control;
}

}  // namespace

std::vector<InputEvent> InputQueue::takeFrame(bool typing) {
  if (std::exchange(resting_, false)) return {};
  std::vector<InputEvent> frame;
  while (!events_.empty()) {
    const bool last = needsOwnFrame(events_.front(), typing);
    // A key waits for its own release to be seen, and for the text that was typed before it.
    if (last && typing && !frame.empty()) break;
    resting_ = mayMoveFocus(events_.front(), typing);
    frame.push_back(std::move(events_.front()));
    events_.pop_front();
    if (last || resting_) break;
  }
  return frame;
}

}  // namespace sightline
