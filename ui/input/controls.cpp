#include "ui/input/controls.h"

#include "core/io/camera_path.h"

namespace sightline {
namespace {

using Kind = InputEvent::Kind;

}  // namespace

Controls::Requests Controls::apply(std::span<const InputEvent> events, Capture capture) {
  Requests requests;
  for (const InputEvent& event : events) {
    shift_ = event.shift;
    if (event.locates()) onPointer(event, capture, requests);
    if (event.kind == Kind::KeyDown) onKey(event, capture.keys, requests);
    if (event.kind == Kind::KeyUp) held_.erase(event.key);
    if (event.kind == Kind::FocusLost) {
      held_.clear();
      drag_.reset();
    }
  }
  requests.steering.move = heldDirection();
  requests.steering.hurry = shift_;
  return requests;
}

void Controls::onPointer(const InputEvent& event, const Capture& capture, Requests& requests) {
  if (event.kind == Kind::Wheel && !capture.pointer) onWheel(event, capture.window, requests.steering.gesture);
  if (event.presses() && !capture.pointer) drag_.emplace(event, capture.window, session_);
  if (!drag_) return;

  drag_->follow(event.pointer, requests.steering);
  if (event.kind != Kind::ButtonUp) return;
  if (drag_->isClick() && event.primary) requests.click = {event.pointer, drag_->isSecondClick()};
  drag_.reset();
}

void Controls::onWheel(const InputEvent& event, const DVec2& window, Gesture& gesture) {
  if (!event.control) {
    session_.state.speed = speedAfterWheel(session_.state.speed, event.notches);
  } else if (session_.current()) {
    gesture.pivot = pointUnder(session_.current()->world, session_.state.camera, placeInPicture(event.pointer, window));
    gesture.zoom += event.notches;
  }
}

void Controls::onKey(const InputEvent& event, bool captured, Requests& requests) {
  if (event.key == Key::F12) requests.screenshot = event.shift ? Screenshot::WithoutPanels : Screenshot::WithPanels;
  requests.impatient |= event.key == Key::Escape || (event.control && event.key == keyOf('Q'));
  const Errands errands(session_, desktop_);
  if (event.control && event.key == keyOf('Q')) errands.quit();
  if (event.control && event.key == keyOf('O')) errands.chooseScene();
  if (captured) return;
  if (event.control)
    onControlKey(event.key);
  else
    onPlainKey(event.key);
}

void Controls::onPlainKey(Key key) {
  ViewerState& state = session_.state;
  held_.insert(key);
  const auto number = static_cast<std::size_t>(static_cast<int>(key) - '1');
  if (number < cullerKinds().size()) state.culler = number;
  if (key == keyOf('F')) state.toggleFrozen();
  if (key == keyOf('X')) state.xray = !state.xray;
  if (key == keyOf('G')) session_.toggleWalking();
  if (key == keyOf(' ')) state.touring = !state.touring;
  if (key == keyOf('T')) state.trafficRuns = !state.trafficRuns;
  if (key == keyOf('C')) state.checking = !state.checking;
  if (key == keyOf('R') && session_.current()) session_.current()->pilot.toggleRecording(state);
  if (key == Key::Escape && !panels_.help && !panels_.hint) state.selected.reset();
  if (key == Key::Escape && session_.current()) session_.current()->pilot.track().withdraw();
  onViewKey(key);
  onPanelKey(key);
}

void Controls::onViewKey(Key key) {
  if (key == Key::Home) session_.goHome();
  if (key == keyOf('Z') && session_.state.selected) session_.flyToSelected();
  if (key == keyOf('O') || (key == keyOf('Z') && !session_.state.selected)) session_.frameEverything();
  if (key == keyOf('B')) session_.addBookmark({});
  if (key == keyOf('N')) session_.visitNextView(shift_);
}

void Controls::onPanelKey(Key key) {
  if (key == keyOf('P')) panels_.panels = !panels_.panels;
  if (key == keyOf('H')) panels_.help = !panels_.help;
  if (key == keyOf('M') && shift_) panels_.toggleLargeMap();
  if (key == keyOf('M') && !shift_) panels_.map = !panels_.map;
  if (key == keyOf('I')) panels_.inset = !panels_.inset;
  if (key == keyOf('L')) panels_.toggle(Drawer::Plots);
  if (key == keyOf('K')) panels_.toggle(Drawer::Comparison);
  if (key == keyOf('H') || key == keyOf('X') || key == Key::Escape) panels_.hint = false;
  if (key == Key::Escape) panels_.help = false;
}

void Controls::onControlKey(Key key) {
  if (key == keyOf('F')) panels_.panels = panels_.focusSearch = true;
  if (key == keyOf('V')) session_.pasteCamera(desktop_.clipboardText());
  if (key == keyOf('C')) {
    desktop_.setClipboardText(formatCamera(session_.state.camera));
    session_.notices.push_back({"Copied the camera as a line of a path file."});
  }
}

DVec3 Controls::heldDirection() const {
  const auto held = [&](auto... keys) { return (held_.contains(keys) || ...) ? 1.0 : 0.0; };
  return {held(keyOf('D'), Key::Right) - held(keyOf('A'), Key::Left), held(keyOf('E')) - held(keyOf('Q')),
          held(keyOf('W'), Key::Up) - held(keyOf('S'), Key::Down)};
}

}  // namespace sightline
