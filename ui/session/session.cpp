#include "ui/session/session.h"

#include <algorithm>
#include <utility>

#include "core/io/camera_path.h"
#include "core/support/path_names.h"
#include "core/support/wording.h"
#include "ui/session/file_names.h"

namespace sightline {

void Session::open(OpenRequest request) {
  cancelLoading();
  loadingSource_ = request.source;
  loading_ = std::make_shared<Job<std::shared_ptr<OpenScene>>>(
      [request = std::move(request), wake = wake_](const Progress& progress) {
        return std::make_shared<OpenScene>(request, wake, progress);
      },
      wake_);
}

std::string Session::loadingName() const { return fileNameOf(loadingSource_.name); }

void Session::retire(std::shared_ptr<void> thing) {
  std::erase_if(retiring_, [](const auto& task) { return task->finished(); });
  auto release = [thing = std::move(thing)](const Progress&) mutable { thing.reset(); };
  retiring_.push_back(std::make_unique<Task>(std::move(release), [] {}));
}

void Session::advance(double seconds, const Steering& steering, double aspect) {
  if (std::exchange(firstFrame_, false)) current_->afterFirstFrame(wake_);
  collectScene();
  if (!current_) return;
  collectBake();
  collectLevels();
  current_->exactCheck.update(state.selected, notices);
  // Moving casts rays. Until it can, the camera waits rather than the whole window.
  if (current_->castsRays()) current_->pilot.advance(state, steering, seconds);
  state.camera.aspect = aspect;
  if (trafficMoves()) state.time += seconds;
  current_->culling.update(state, seconds);
}

void Session::collectScene() {
  if (!loading_ || !loading_->task().finished()) return;
  try {
    enter(std::exchange(loading_, nullptr)->take());
    addToRecent(loadingSource_);
    bookmarks.enter(loadingSource_, current_->scene());
  } catch (const InputError& error) {
    notices.push_back({error.what(), true});
  } catch (const std::exception& error) {
    notices.push_back({loadingName() + ": " + error.what(), true});
  }
}

void Session::enter(std::shared_ptr<OpenScene> scene) {
  retire(std::exchange(current_, std::move(scene)));
  state = {.speed = naturalSpeed(current_->scene()),
           .trafficRuns = state.trafficRuns,
           .culler = state.culler,
           .countsFoliage = current_->openingFoliage.has_value(),
           .foliageOpacity = current_->openingFoliage.value_or(state.foliageOpacity),
           .detail = state.detail,
           .overlays = state.overlays};
  notices = current_->remarks;
  current_->beforeFirstFrame(state);
  firstFrame_ = true;
  home_ = state.camera;
  visitedView_.reset();
}

void Session::addToRecent(SceneSource source) {
  constexpr std::size_t kMostRecent = 10;
  if (source.name.starts_with("demo:")) return;
  source.name = fromAnyFolder(source.name);
  std::erase_if(recent, [&](const SceneSource& older) { return older.name == source.name; });
  recent.insert(recent.begin(), std::move(source));
  recent.resize(std::min(recent.size(), kMostRecent));
}

void Session::collectBake() {
  if (current_->baking.collect(notices))
    retire(current_->culling.replace(cullerIndex("pvs"), current_->baking.culler()));
}

void Session::collectLevels() {
  try {
    current_->levels.collect();
  } catch (const std::exception& error) {
    notices.push_back({std::string("Only coarse levels of detail could be built: ") + error.what(), true});
  }
}

bool Session::trafficMoves() const {
  return state.trafficRuns && !current_->scene().traffic.movers().empty() && !current_->culling.lent();
}

bool Session::animating() const {
  return current_ && (firstFrame_ || current_->pilot.underWay(state) || trafficMoves() || current_->culling.waiting());
}

Annotations Session::annotations() const {
  const LiveCulling& culling = current_->culling;
  AnnotationRequest request{.selected = state.selected,
                            .culledBoxes = state.shows(Overlay::CulledBoxes),
                            .xray = state.xray,
                            .observed = state.frozen.has_value()};
  const Answer* verdict = culling.answerOn(std::nullopt);
  if (verdict != nullptr && state.selected && culling.verdictOn(*state.selected) == Verdict::Occluded)
    request.occluders = verdict->explanation.occluders;
  const std::optional<ExactFinding>& finding = current_->exactCheck.finding();
  if (finding && finding->sight == Sight::Hidden) request.occluders = finding->occluders;

  Annotations all = annotate(current_->scene(), culling.frame().view, culling.frame().result, request);
  std::string boxesCaption = all.shapes.caption;
  for (const Overlay overlay : state.overlays)
    if (const Answer* answer = culling.answerOn(overlay)) addTrace(all.shapes, answer->trace);
  if (finding) addTrace(all.shapes, finding->shapes());
  all.shapes.caption = std::move(boxesCaption);
  return all;
}

std::string Session::title() const {
  if (!current_) return "Sightline";
  return current_->scene().notes.name + " · " + std::string(cullerKinds()[state.culler].name) + " · Sightline";
}

void Session::toggleWalking() {
  if (current_ && !current_->pilot.toggleWalking(state)) notices.push_back({"There is no ground below to walk on."});
}

void Session::flyToSelected() {
  if (current_ && state.selected) current_->pilot.flyTo(state, *state.selected);
}

void Session::frameEverything() {
  if (current_) current_->pilot.flyTo(state, overview(current_->scene().bounds, state.camera));
}

void Session::goHome() {
  if (current_) current_->pilot.travelTo(state, home_);
}

void Session::addBookmark(std::string_view name) {
  if (!current_) return;
  const std::size_t index = bookmarks.keep(name, state.camera);
  visitedView_ = index;
  announceView("Bookmarked this view as " + bookmarks[index].name);
}

void Session::visitView(std::size_t index) {
  visitedView_ = index;
  const std::size_t marked = bookmarks.size();
  current_->pilot.travelTo(
      state, index < marked ? bookmarks[index].camera : current_->scene().notes.cameras[index - marked].camera);
}

void Session::visitNextView(bool backwards) {
  if (!current_) return;
  const std::vector<FileCamera>& cameras = current_->scene().notes.cameras;
  const std::size_t count = bookmarks.size() + cameras.size();
  if (count == 0) {
    announceView("This scene has no bookmarks or cameras. B bookmarks the view.");
    return;
  }
  const std::size_t index =
      (backwards ? visitedView_.value_or(0) + count - 1 : visitedView_.value_or(count - 1) + 1) % count;
  visitView(index);
  announceView(index < bookmarks.size() ? bookmarks[index].name : cameras[index - bookmarks.size()].name);
}

/// Takes the place of the last such notice, so that going through the views does not pile them up.
void Session::announceView(std::string text) {
  std::erase_if(notices, [&](const Notice& notice) { return notice.text == viewNotice_; });
  viewNotice_ = onOneLine(std::move(text));
  notices.push_back({viewNotice_});
}

void Session::checkSelectedExactly() {
  if (!current_ || !state.selected) return;
  if (const std::optional<ViewCell> cell = current_->baking.culler()->cellAt(state.cullingView().camera.eye))
    current_->exactCheck.start(*state.selected, *cell, state.time);
  else
    notices.push_back({"The eye is too far away for a cell."});
}

void Session::pasteCamera(std::string_view line) {
  if (!current_) return;
  line = line.substr(0, line.find_last_not_of(" \t\r\n") + 1);
  try {
    current_->pilot.placeAt(state, parseCamera(line, "clipboard"));
  } catch (const InputError& error) {
    notices.push_back({error.what(), true});
  }
}

}  // namespace sightline
