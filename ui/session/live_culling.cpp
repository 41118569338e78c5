#include "ui/session/live_culling.h"

#include <algorithm>
#include <utility>

#include "render/draw_order.h"

namespace sightline {
namespace {

constexpr double kRestSeconds = 0.2;
constexpr double kSecondsBetweenQuickAnswers = 0.1;

std::vector<Question> questionsOf(const ViewerState& state) {
  std::vector<Question> questions;
  if (state.selected) questions.push_back({.culler = state.culler, .selected = state.selected});
  for (const Overlay overlay : state.overlays) {
    if (overlay == Overlay::CulledBoxes) continue;  // they follow from the frame alone
    questions.push_back(
        {state.culler, overlay, state.selected, overlay == Overlay::DepthMap ? state.step : std::nullopt});
  }
  return questions;
}

}  // namespace

LiveCulling::LiveCulling(const Scene& scene, std::vector<std::shared_ptr<Culler>> cullers, Wake wake)
    : scene_(scene), cullers_(std::move(cullers)), standIn_(scene), wake_(std::move(wake)) {}

void LiveCulling::update(const ViewerState& state, double seconds) {
  const bool moved = state.cullingView().camera != frame_.view.camera;
  secondsAtRest_ = moved ? 0 : secondsAtRest_ + seconds;
  wanted_ = questionsOf(state);
  collectAnswer(moved ? Answer::kQuickMilliseconds : 0);
  forgetUnwantedAnswers();

  const bool keepFrame = cullers_[state.culler].get() == lentCuller_ && !moved && state.culler == frame_.culler;
  if (!keepFrame) cull(state);
  if (lent()) return;
  if (const auto question = nextQuestion(secondsAtRest_ >= kRestSeconds)) ask(*question);
}

void LiveCulling::cull(const ViewerState& state) {
  Culler& chosen = *cullers_[state.culler];
  const bool away = &chosen == lentCuller_;
  frame_.culler = state.culler;
  frame_.view = state.cullingView();
  frame_.foliage = state.foliage();
  if (!away) chosen.setFoliage(frame_.foliage);

  const Stopwatch stopwatch;
  frame_.result = (away ? standIn_ : chosen).cull(frame_.view);
  frame_.milliseconds = stopwatch.milliseconds();
  frame_.result.fallback |= away;
  frame_.status = away ? "Busy with the inspector or an overlay." : chosen.status();

  events_ += frame_.result.events;
  frame_.triangles = trianglesIn(scene_, frame_.result.visible);
}

Verdict LiveCulling::verdictOn(ObjectId object) const {
  if (std::ranges::find(frame_.result.visible, object) != frame_.result.visible.end()) return Verdict::Drawn;
  const bool inFrustum = explainByFrustum(scene_, frame_.view, object).verdict == Verdict::Drawn;
  return inFrustum ? Verdict::Occluded : Verdict::OutsideFrustum;
}

const Answer* LiveCulling::answerOn(std::optional<Overlay> overlay) const {
  const auto found = std::ranges::find(answers_, overlay, [](const Answer& answer) { return answer.question.overlay; });
  return found == answers_.end() ? nullptr : &*found;
}

bool LiveCulling::isCurrent(const Answer& answer) const {
  return std::ranges::find(wanted_, answer.question) != wanted_.end() &&
         answer.situation == situationOf(answer.question);
}

std::shared_ptr<Culler> LiveCulling::replace(std::size_t index, std::shared_ptr<Culler> culler) {
  ++events_;
  return std::exchange(cullers_[index], std::move(culler));
}

void LiveCulling::collectAnswer(double waitMilliseconds) {
  if (!inquiry_ || !inquiry_->task().finished(waitMilliseconds)) return;
  lentCuller_ = nullptr;
  Answer answer = std::exchange(inquiry_, nullptr)->take();
  // One quick answer, such as "drawn", does not make the next one quick.
  if (const Answer* last = answerOn(answer.question.overlay))
    answer.milliseconds = std::max(answer.milliseconds, last->milliseconds * 0.8);
  std::erase_if(answers_, [&](const Answer& old) { return old.question.overlay == answer.question.overlay; });
  answers_.push_back(std::move(answer));
}

/// An overlay stays on show until its successor is ready, but a verdict on another object would mislead.
void LiveCulling::forgetUnwantedAnswers() {
  std::erase_if(answers_, [&](const Answer& answer) {
    const Question& asked = answer.question;
    return std::ranges::none_of(wanted_, [&](const Question& question) {
      return asked.overlay ? question.overlay == asked.overlay && question.culler == asked.culler : question == asked;
    });
  });
}

std::optional<Question> LiveCulling::nextQuestion(bool resting) const {
  for (const Question& question : wanted_) {
    const Answer* last = answerOn(question.overlay);
    if (last == nullptr || last->question != question) return question;
    const bool cheap = !last->isSlow() && last->age.seconds() > kSecondsBetweenQuickAnswers;
    if (!isCurrent(*last) && (resting || (cheap && question.overlay))) return question;
  }
  return std::nullopt;
}

void LiveCulling::ask(const Question& question) {
  const auto work = [question, situation = situationOf(question), culler = cullers_[question.culler]](const Progress&) {
    const Stopwatch stopwatch;
    Answer answer{question, situation};
    if (question.overlay)
      answer.trace = culler->trace({*question.overlay, question.step, question.selected});
    else if (question.selected)
      answer.explanation = culler->explain(*question.selected);
    answer.milliseconds = stopwatch.milliseconds();
    return answer;
  };
  lentCuller_ = cullers_[question.culler].get();
  inquiry_ = std::make_unique<Job<Answer>>(work, wake_);
}

Situation LiveCulling::situationOf(const Question& question) const {
  Situation situation{frame_.view.camera, frame_.foliage, frame_.result.fallback, events_};
  if (!question.selected) return situation;
  situation.verdict = verdictOn(*question.selected);
  if (const Mover* mover = scene_.traffic.find(*question.selected))
    situation.region = scene_.traffic.regionOf(*mover, frame_.view.time);
  return situation;
}

}  // namespace sightline
