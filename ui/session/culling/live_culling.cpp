#include "ui/session/culling/live_culling.h"

#include <algorithm>
#include <utility>

namespace sightline {
namespace {

constexpr double kRestSeconds = 0.2;
constexpr double kSecondsBetweenQuickAnswers = 0.1;
constexpr double kMillisecondsForReturn = 20;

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

LiveCulling::LiveCulling(const World& world, std::vector<std::shared_ptr<Culler>> cullers, Wake wake,
                         std::shared_ptr<const BackgroundResults> results)
    : world_(world),
      scene_(world.scene()),
      cullers_(std::move(cullers)),
      wake_(std::move(wake)),
      results_(std::move(results)),
      frames_(scene_, wake_),
      opinions_(cullers_.size()) {}

void LiveCulling::update(const ViewerState& state, double seconds) {
  const bool moved = state.cullingView().camera != frame().view.camera;
  secondsAtRest_ = moved ? 0 : secondsAtRest_ + seconds;
  selected_ = state.selected;
  wanted_ = questionsOf(state);
  collectAnswer(inquiry_, moved ? Answer::kQuickMilliseconds : 0);
  collectAnswer(sighting_, 0);
  if (!inquiry_) lentCuller_ = nullptr;
  for (std::size_t i = 0; i < opinions_.size(); ++i)
    opinions_[i].collect(i == state.culler ? kMillisecondsForReturn : 0);
  frames_.collect();
  forgetUnwantedAnswers();
  cull(state, moved);

  const bool resting = secondsAtRest_ >= kRestSeconds;
  if (const auto question = nextQuestion(true, false)) sighting_ = ask(*question);
  if (const auto question = nextQuestion(resting, true)) {
    lentCuller_ = cullers_[question->culler].get();
    inquiry_ = ask(*question);
  }
  if (resting) askOpinions();
}

void LiveCulling::cull(const ViewerState& state, bool moved) {
  const std::shared_ptr<Culler>& chosen = cullers_[state.culler];
  if (chosen.get() != lentCuller_ && !opinions_[state.culler].busy())
    frames_.cull(chosen, state, *results_, mayBackOff(state));
  else if (moved || state.culler != frame().culler)
    frames_.standIn(state, "Busy with the inspector or an overlay.");
}

/// A camera that comes to rest gets the culler's own frame, which shows at once if culling pays again. Only traffic
/// makes further frames, and those are the culler's too while its work is being looked at.
bool LiveCulling::mayBackOff(const ViewerState& state) const {
  if (secondsAtRest_ < kRestSeconds) return true;
  const bool trafficRuns = state.trafficRuns && !scene_.traffic.movers().empty();
  const bool studied = state.selected || !state.overlays.empty() || state.xray || state.frozen || state.checking;
  return frames_.hasAnswerFor(state.cullingView().camera) && trafficRuns && !studied;
}

Verdict LiveCulling::verdictOn(ObjectId object) const {
  return verdictIn(scene_, frame().view, frame().result, object);
}

bool LiveCulling::isAtHand(std::size_t culler) const {
  return !lent() && !opinions_[culler].busy() && frames_.isFrameOf(cullers_[culler].get());
}

bool LiveCulling::waiting() const { return frame().backedOff || nextQuestion(true, true) || nextOpinion(); }

const Answer* LiveCulling::answerOn(std::optional<Overlay> overlay) const {
  const auto found = std::ranges::find(answers_, overlay, [](const Answer& answer) { return answer.question.overlay; });
  return found == answers_.end() ? nullptr : &*found;
}

bool LiveCulling::isCurrent(const Answer& answer) const {
  return std::ranges::find(wanted_, answer.question) != wanted_.end() &&
         answer.situation == situationOf(answer.question);
}

std::shared_ptr<Culler> LiveCulling::replace(std::size_t index, std::shared_ptr<Culler> culler) {
  ++replacements_;
  return std::exchange(cullers_[index], std::move(culler));
}

void LiveCulling::collectAnswer(Inquiry& inquiry, double waitMilliseconds) {
  if (!inquiry || !inquiry->task().finished(waitMilliseconds)) return;
  Answer answer = std::exchange(inquiry, nullptr)->take();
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

std::optional<Question> LiveCulling::nextQuestion(bool resting, bool ofCuller) const {
  if (ofCuller ? !isAtHand(frame().culler) : sighting_ != nullptr) return std::nullopt;
  for (const Question& question : wanted_) {
    if ((question.overlay != Overlay::Witness) != ofCuller) continue;
    const Answer* last = answerOn(question.overlay);
    if (last == nullptr || last->question != question) return question;
    const bool cheap = !last->isSlow() && last->age.seconds() > kSecondsBetweenQuickAnswers;
    if (!isCurrent(*last) && (resting || (cheap && question.overlay))) return question;
  }
  return std::nullopt;
}

LiveCulling::Inquiry LiveCulling::ask(const Question& question) const {
  const auto work = [&world = world_, question, situation = situationOf(question), view = frame().view,
                     culler = cullers_[question.culler]](const Progress&) {
    const Stopwatch stopwatch;
    Answer answer{{}, question, situation};
    if (question.overlay == Overlay::Witness)
      answer.trace = traceWitness(world, view, question.selected);
    else if (question.overlay)
      answer.trace = culler->trace({*question.overlay, question.step, question.selected});
    else if (question.selected)
      answer = {inspect(world, *culler, view, *question.selected), question, situation};
    answer.milliseconds = stopwatch.milliseconds();
    return answer;
  };
  return std::make_unique<Job<Answer>>(work, wake_);
}

Situation LiveCulling::situationOf(const Question& question) const {
  const View& view = frame().view;
  if (question.overlay == Overlay::Witness)
    return {.camera = view.camera, .time = question.selected && !scene_.traffic.movers().empty() ? view.time : 0};
  Situation situation{view.camera, frame().foliage, frame().result.fallback, frames_.events() + replacements_};
  if (!question.selected) return situation;
  situation.verdict = verdictOn(*question.selected);
  situation.region = matterFor(question.culler, *question.selected).region;
  return situation;
}

SecondOpinion::Matter LiveCulling::matterFor(std::size_t culler, ObjectId object) const {
  SecondOpinion::Matter matter{object, frame().view.camera, frame().foliage, {}, cullers_[culler].get()};
  if (const Mover* mover = scene_.traffic.find(object))
    matter.region = scene_.traffic.regionOf(*mover, frame().view.time);
  return matter;
}

std::optional<Opinion> LiveCulling::opinionOf(std::size_t culler) const {
  if (!selected_) return std::nullopt;
  if (culler != frame().culler) return opinions_[culler].on(matterFor(culler, *selected_));
  return Opinion{verdictOn(*selected_), frame().result.fallback, frame().result.approximate, frame().status};
}

/// The chosen culler's explanation has the processor first.
std::optional<std::size_t> LiveCulling::nextOpinion() const {
  if (!selected_ || lent()) return std::nullopt;
  for (std::size_t i = kFirstOcclusionCuller; i < cullers_.size(); ++i)
    if (i != frame().culler && opinions_[i].isDue(matterFor(i, *selected_), *results_)) return i;
  return std::nullopt;
}

void LiveCulling::askOpinions() {
  if (!selected_) return;
  const ObjectId object = *selected_;
  while (const auto next = nextOpinion()) {
    frames_.forget(cullers_[*next].get());
    opinions_[*next].ask(scene_, cullers_[*next], matterFor(*next, object), frame().view.time, *results_, wake_);
  }
}

}  // namespace sightline
