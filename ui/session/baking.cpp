#include "ui/session/baking.h"

#include <fmt/core.h>

#include <utility>

#include "core/pvs/baking/appraisal.h"
#include "core/support/files.h"
#include "core/support/output_guard.h"
#include "ui/session/file_names.h"

namespace sightline {
namespace {

std::string withAdvice(const Appraisal& appraisal, const BakeSettings& settings) {
  if (appraisal.grade() == Grade::Good || appraisal.grade() == Grade::LittleToHide) return appraisal.summary();
  return appraisal.summary() +
         (settings.quick ? " A bake that is not quick hides more." : " The incremental culler may hide more.");
}

}  // namespace

Baking::Baking(const World& world, std::shared_ptr<PvsCuller> culler, CullerOptions options, std::string target)
    : file(std::move(target)), world_(world), culler_(std::move(culler)), options_(std::move(options)) {}

void Baking::order(BakeOrder order) {
  if (job_) return;
  if (isTaken(file) && !isProtectedFrom(file, FileKind::Cells))
    unconfirmed_ = order;
  else
    start(order, false);
}

void Baking::replaceFile() {
  if (unconfirmed_) start(*unconfirmed_, true);
}

void Baking::keepBothFiles() {
  file = freeName(file);
  if (unconfirmed_) start(*unconfirmed_, false);
}

void Baking::start(BakeOrder order, bool mayReplace) {
  unconfirmed_.reset();
  const BakeSettings settings{.cellSize = options_.cellSize, .quick = quick && !options_.cellSize};
  job_ = std::make_unique<Job<Outcome>>(
      [this, order, settings, target = file, mayReplace](const Progress& progress) {
        return carryOut(order, settings, target, mayReplace, progress);
      },
      options_.onBackgroundResult);
}

Baking::Outcome Baking::carryOut(BakeOrder order, const BakeSettings& settings, std::string target, bool mayReplace,
                                 const Progress& progress) const {
  const std::optional<std::string> warning = guardOutput(target, FileKind::Cells);
  checkWritable(target);
  // A bake takes long enough for another program to write the target meanwhile, so the name is claimed at the end.
  const std::string written = mayReplace ? target : freeName(target + ".new");
  const BakeReport report = order == BakeOrder::SaveCells ? BakeReport{.cells = culler_->save(written)}
                                                          : bakeToFile(world_, settings, written, progress);
  if (!mayReplace) target = moveToFreeName(written, target);

  Outcome outcome{fmt::format("Saved {} cells to {}", report.cells, target), warning, target};
  if (order == BakeOrder::BakeScene) {
    outcome.appraisal = withAdvice(appraise(world_, report.places), settings);
    CullerOptions options = options_;
    options.pvsFile = target;
    protectInput(target, FileKind::Cells);
    outcome.culler = std::make_shared<PvsCuller>(world_, options);
  }
  return outcome;
}

bool Baking::collect(Notices& notices) {
  if (!job_ || !job_->task().finished()) return false;
  try {
    const Outcome outcome = std::exchange(job_, nullptr)->take();
    notices.push_back({outcome.news});
    if (!outcome.appraisal.empty()) notices.push_back({outcome.appraisal});
    if (outcome.warning) notices.push_back({*outcome.warning, true});
    if (!outcome.culler) return false;
    appraisal_ = outcome.appraisal;
    culler_ = outcome.culler;
    options_.pvsFile = outcome.file;
    return true;
  } catch (const Cancelled&) {
    notices.push_back({"The bake was cancelled. Starting it again carries on from here."});
  } catch (const std::exception& error) {
    notices.push_back({error.what(), true});
  }
  return false;
}

}  // namespace sightline
