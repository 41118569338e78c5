#include "ui/viewer.h"

#include <epoxy/gl.h>

#include <algorithm>
#include <utility>

#include "core/walking/tour.h"
#include "ui/panels/messages.h"

namespace sightline {
namespace {

/// Panels take a frame or two to fit their content and to show what a click has changed.
constexpr int kFramesToSettle = 3;
/// After a longer stall, such as a suspended process, the camera does not leap.
constexpr double kLongestFrameSeconds = 1;
/// A recording keeps real time through any frame that is merely slow.
constexpr double kLongestRecordedFrameSeconds = 30;

void clear(const Target& target) {
  glBindFramebuffer(GL_FRAMEBUFFER, target.framebuffer);
  glClearColor(0.13F, 0.15F, 0.18F, 1);
  glClear(GL_COLOR_BUFFER_BIT);
}

}  // namespace

Viewer::Viewer(Session& session, PanelState& panels, Desktop& desktop, std::optional<double> budgetMilliseconds)
    : session_(session),
      budgetMilliseconds_(budgetMilliseconds),
      controls_(session, panels, desktop),
      gui_(desktop),
      panels_(session, panels, desktop) {}

void Viewer::touch() { framesToSettle_ = kFramesToSettle; }

void Viewer::drawFrame(const Target& target) {
  Pace pace{budgetMilliseconds_};
  const double seconds = takeSeconds();
  const Controls::Requests requests = takeInput(target, seconds, pace);
  if (requests.screenshot) screenshot_.ask(*requests.screenshot);
  pace.timeStands = screenshot_.waiting();
  const double aspect = static_cast<double>(target.width) / target.height;
  session_.advance(pace.timeStands ? 0 : seconds, pace.timeStands ? Steering() : requests.steering, aspect);
  drawScene(target, pace);

  const bool shoots = drawn_.picture.finished || requests.impatient || !requests.steering.idle();
  drawn_.awaitsScreenshot = screenshot_.waiting() && !shoots;
  if (shoots) screenshot_.take(Screenshot::WithoutPanels, target, drawn_.picture.finished, session_.notices);
  if (session_.current()) panels_.recordFrame(drawn_);
  const std::optional<Screenshot> fromMenu = panels_.layOut(drawn_, view_.get());
  Gui::endFrame();
  gui_.paint();
  if (shoots) screenshot_.take(Screenshot::WithPanels, target, drawn_.picture.finished, session_.notices);
  // The menu is left out of the picture by waiting a frame.
  if (fromMenu) screenshot_.ask(*fromMenu);

  framesToSettle_ = std::max(framesToSettle_ - 1, 0);
  if (!wantsFrame()) sinceFrame_.reset();
}

/// Begins a frame of the panels. Each press and release needs one of its own, so where clicks have piled up, the
/// panels go through frames that are never drawn until they have caught up.
Controls::Requests Viewer::takeInput(const Target& target, double seconds, Pace& pace) {
  for (;; seconds = 0) {
    const std::vector<InputEvent> events = input_.takeFrame(gui_.typing());
    if (!events.empty()) touch();
    const Controls::Requests requests = controls_.apply(events, gui_.beginFrame(events, target, seconds));
    if (requests.click) select(*requests.click, target);
    pace.hurried = !input_.empty();
    const bool onlyClicks = !events.empty() && std::ranges::all_of(events, &InputEvent::locates);
    if (!pace.hurried || !onlyClicks || !requests.steering.idle()) return requests;
    if (const std::optional<Screenshot> fromMenu = panels_.layOut(drawn_, view_.get())) screenshot_.ask(*fromMenu);
    Gui::endFrame();
  }
}

bool Viewer::wantsFrame() const {
  return framesToSettle_ > 0 || !input_.empty() || controls_.moving() || session_.animating() || gui_.busy() ||
         !drawn_.picture.finished || screenshot_.waiting();
}

std::optional<double> Viewer::secondsUntilWake() const { return secondsUntilFade(session_.notices); }

double Viewer::takeSeconds() {
  const bool recording = session_.current() && session_.current()->pilot.recording();
  const double longest = recording ? kLongestRecordedFrameSeconds : kLongestFrameSeconds;
  const double seconds = sinceFrame_ ? std::min(sinceFrame_->seconds(), longest) : 1 / kFramesPerSecond;
  sinceFrame_.emplace();
  return seconds;
}

void Viewer::select(const Click& click, const Target& target) {
  if (!view_) return;
  const DVec2 share = click.pointer * double{target.pixelRatio} / DVec2(target.width, target.height);
  session_.state.selected = view_->pick(session_.state, {2 * share.x - 1, 1 - 2 * share.y});
  if (click.twice) session_.flyToSelected();
}

void Viewer::drawScene(const Target& target, const Pace& pace) {
  if (view_ && view_->scene() != session_.current()) {
    std::shared_ptr<OpenScene> old = view_->scene();
    view_.reset();
    session_.retire(std::move(old));
  }
  if (!view_ && session_.current()) view_ = std::make_unique<SceneView>(session_.current());
  if (view_)
    drawn_ = view_->draw(session_, target, pace);
  else
    clear(target);
}

}  // namespace sightline
