#include "ui/viewer.h"

#include <epoxy/gl.h>

#include <cmath>
#include <utility>

#include "core/walking/tour.h"
#include "render/picture.h"
#include "ui/panels/messages.h"
#include "ui/session/file_names.h"

namespace sightline {
namespace {

/// Panels take a frame or two to fit their content and to show what a click has changed.
constexpr int kFramesToSettle = 3;
/// After a longer stall, such as a suspended process, the camera does not leap.
constexpr double kLongestFrameSeconds = 1;
/// A recording keeps real time through any frame that is merely slow.
constexpr double kLongestRecordedFrameSeconds = 30;
/// A frame may be incomplete only because the machine was busy. A still view tries again after 1, 2, 4... seconds.
constexpr int kMostRetries = 6;

void clear(const Target& target) {
  glBindFramebuffer(GL_FRAMEBUFFER, target.framebuffer);
  glClearColor(0.13F, 0.15F, 0.18F, 1);
  glClear(GL_COLOR_BUFFER_BIT);
}

}  // namespace

Viewer::Viewer(Session& session, PanelState& panels, Desktop& desktop, double budgetMilliseconds)
    : session_(session),
      budgetMilliseconds_(budgetMilliseconds),
      controls_(session, panels, desktop),
      gui_(desktop),
      panels_(session, panels, desktop) {}

void Viewer::touch() { framesToSettle_ = kFramesToSettle; }

void Viewer::drawFrame(const Target& target) {
  const Stopwatch frameTime;
  const double seconds = takeSeconds();
  const std::vector<InputEvent> events = input_.takeFrame(gui_.typing());
  if (!events.empty()) touch();
  const Controls::Requests requests = controls_.apply(events, gui_.beginFrame(events, target, seconds));
  if (requests.click) select(*requests.click, target);

  session_.advance(seconds, requests.steering, static_cast<double>(target.width) / target.height);
  drawScene(target, frameTime);
  const bool screenshotFromMenu = panels_.layOut(drawn_, view_.get());
  Gui::endFrame();
  gui_.paint();
  // The menu is left out of the picture by waiting a frame.
  if (std::exchange(screenshotDue_, screenshotFromMenu) || requests.screenshot) saveScreenshot(target);

  framesToSettle_ = std::max(framesToSettle_ - 1, 0);
  if (!events.empty() || drawn_.complete) incompleteRests_ = 0;
  if (wantsFrame()) return;
  sinceFrame_.reset();
  if (!drawn_.complete) ++incompleteRests_;
}

bool Viewer::wantsFrame() const {
  return framesToSettle_ > 0 || !input_.empty() || controls_.moving() || session_.animating() || gui_.busy() ||
         (view_ && view_->busy());
}

std::optional<double> Viewer::secondsUntilWake() const {
  const std::optional<double> fade = secondsUntilFade(session_.notices);
  if (incompleteRests_ == 0 || incompleteRests_ > kMostRetries) return fade;
  const double retry = std::exp2(incompleteRests_ - 1);
  return std::min(retry, fade.value_or(retry));
}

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

void Viewer::drawScene(const Target& target, const Stopwatch& frameTime) {
  if (view_ && view_->scene() != session_.current()) {
    std::shared_ptr<OpenScene> old = view_->scene();
    view_.reset();
    session_.retire(std::move(old));
  }
  if (!view_ && session_.current()) view_ = std::make_unique<SceneView>(session_.current());
  if (view_)
    drawn_ = view_->draw(session_, target, budgetMilliseconds_, frameTime);
  else
    clear(target);
}

void Viewer::saveScreenshot(const Target& target) {
  try {
    const std::string file = freeName("sightline.png");
    writePng(file, readPicture(target));
    session_.notices.push_back({"Saved a screenshot as " + file + " in the working folder."});
  } catch (const InputError& error) {
    session_.notices.push_back({error.what(), true});
  }
}

}  // namespace sightline
