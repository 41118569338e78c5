#include "ui/session/measuring/comparison.h"

#include <fmt/core.h>

#include <mutex>
#include <utility>

#include "core/support/path_names.h"
#include "render/draw_order.h"
#include "ui/session/measuring/exact_row.h"

namespace sightline {
namespace {

/// The first of them holds a culler's set-up.
constexpr std::size_t kFramesOfOneView = 10;

/// What every row is measured on.
struct Trial {
  std::shared_ptr<OpenScene> scene;
  CullerOptions options;
  std::vector<Camera> cameras;  ///< none for the scene's tour
  double aspect = 1;
  double startTime = 0;
  double secondsPerFrame = 0;  ///< of the traffic's clock
  std::shared_ptr<const Levels> levels;
  Resolution resolution;
  double detail = 0;

  std::vector<View> views() const {
    std::vector<View> all;
    for (Camera camera : cameras.empty() ? tourOf(scene->world) : cameras) {
      camera.aspect = aspect;
      all.push_back({camera, startTime + static_cast<double>(all.size()) * secondsPerFrame});
    }
    return all;
  }
};

Trial trialOf(const Session& session, Comparison::Scope scope) {
  const ViewerState& state = session.state;
  const View view = state.cullingView();
  Trial trial{.scene = session.current(), .options = session.current()->baking.options(), .aspect = view.camera.aspect};
  trial.levels = session.current()->levels.levels();
  // An automatic error would differ from one culler to the next.
  trial.detail = state.detail.pixels().value_or(state.detail.fixedPixels);
  trial.options.foliage = state.foliage();
  trial.options.onBackgroundResult = nullptr;  // so that a culler waits for what it needs, and does not fall back
  if (scope == Comparison::Scope::View) {
    trial.cameras.assign(kFramesOfOneView, view.camera);
    trial.startTime = view.time;
    return trial;
  }
  if (Track& track = trial.scene->pilot.track(); !track.isTour()) trial.cameras = track.cameras();
  if (state.trafficRuns) trial.secondsPerFrame = 1 / kFramesPerSecond;
  return trial;
}

std::string nameOfViews(const Track& track, Comparison::Scope scope) {
  if (scope == Comparison::Scope::View) return "one view";
  if (track.isTour()) return "tour";
  return track.file().empty() ? "path" : fileNameOf(track.file());
}

/// Notes in a row what a culler's results admit to.
class WatchedCuller final : public Culler {
 public:
  WatchedCuller(std::unique_ptr<Culler> culler, ComparisonRow& row) : culler_(std::move(culler)), row_(row) {}

  const CullResult& cull(const View& view) override {
    const CullResult& result = culler_->cull(view);
    row_.approximate |= result.approximate;
    if (result.fallback && row_.remark.empty()) row_.remark = culler_->status();
    return result;
  }
  Explanation explain(ObjectId object) override { return culler_->explain(object); }

 private:
  std::unique_ptr<Culler> culler_;
  ComparisonRow& row_;
};

ComparisonRow measureRow(const CullerKind& kind, const Trial& trial, std::span<const View> views,
                         const Progress& progress) {
  ComparisonRow row{.culler = std::string(kind.name)};
  const Stopwatch stopwatch;
  WatchedCuller culler(kind.make(trial.scene->world, trial.options), row);
  const double making = stopwatch.milliseconds();
  const Scene& scene = trial.scene->scene();
  Planner planner(scene, DrawingCosts::ofSoftware());
  const auto tallyOf = [&](const View& view, std::span<const ObjectId> objects) -> DrawTally {
    if (trial.detail == 0) return {objects.size(), trianglesIn(scene, objects)};
    return planner.plan({view, objects, trial.resolution, trial.detail}, trial.levels.get()).tally;
  };
  row.cost = summarize(measureFrames(scene, culler, views, {.draw = tallyOf}, progress));
  row.cost.setup += making;
  return row;
}

}  // namespace

class Comparison::Run {
 public:
  Run(Trial trial, Wake wake)
      : trial_(std::move(trial)), task_([this](const Progress& progress) { measure(progress); }, std::move(wake)) {}

  Task& task() { return task_; }
  std::vector<ComparisonRow> rows() {
    const std::scoped_lock lock(mutex_);
    return rows_;
  }

 private:
  void measure(const Progress& progress) {
    const std::vector<View> views = trial_.views();
    const std::span<const CullerKind> kinds = cullerKinds();
    for (std::size_t i = 0; i <= kinds.size(); ++i) {
      const bool isExact = i == kinds.size();
      const std::string stage =
          fmt::format("{} ({} of {})", isExact ? kExactRowName : kinds[i].name, i + 1, kinds.size() + 1);
      const Progress ofRow([&](std::string_view, double fraction) {
        progress.report(stage, fraction);
        return true;
      });
      ComparisonRow row =
          isExact ? measureExactRow(trial_.scene->world, views, ofRow) : measureRow(kinds[i], trial_, views, ofRow);
      const std::scoped_lock lock(mutex_);
      rows_.push_back(std::move(row));
    }
  }

  const Trial trial_;
  std::mutex mutex_;
  std::vector<ComparisonRow> rows_;
  Task task_;  ///< last, so that its thread ends first
};

void Comparison::start(Scope scope, const Resolution& resolution) {
  cancel();
  Trial trial = trialOf(session_, scope);
  trial.resolution = resolution;
  table_ = {.scene = trial.scene->scene().notes.name,
            .views = nameOfViews(trial.scene->pilot.track(), scope),
            .frames = trial.cameras.empty() ? kDefaultTourFrames : trial.cameras.size(),
            .foliage = trial.options.foliage,
            .detail = trial.detail};
  run_ = std::make_shared<Run>(std::move(trial), session_.wake());
}

void Comparison::cancel() { session_.abandon(run_); }

void Comparison::update() {
  if (!run_) return;
  const bool finished = run_->task().finished();
  table_.rows = run_->rows();
  if (!finished) return;
  try {
    run_->task().rethrow();
  } catch (const std::exception& error) {
    session_.notices.push_back({std::string("The comparison stopped. ") + error.what(), true});
  }
  // It may be the last to hold a scene, which is slow to destroy.
  session_.retire(std::exchange(run_, nullptr));
}

const Task* Comparison::task() const { return run_ ? &run_->task() : nullptr; }

}  // namespace sightline
