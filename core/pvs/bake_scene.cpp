#include "core/pvs/bake_scene.h"

#include <fmt/core.h>

#include "core/pvs/baking/appraisal.h"
#include "core/pvs/baking/cell_tally.h"
#include "core/pvs/baking/estimate.h"
#include "core/pvs/baking/journal_name.h"
#include "core/pvs/baking/stage_runners.h"
#include "core/pvs/store/pvs_writer.h"
#include "core/support/cpu_time.h"
#include "core/support/files.h"
#include "core/support/wording.h"

namespace sightline {
namespace {

constexpr double kSecondsWorthAWarning = 12 * 3600;

void warnIfLong(const CellTasks& tasks, const BakeSettings& settings, const Ranks& ranks, const Progress& progress) {
  const double seconds = guessSeconds(tasks, progress) / ranks.count();
  if (seconds < kSecondsWorthAWarning) return;
  settings.notify(
      fmt::format("This bake may take about {}. A larger --cell-size or none, --quick, a --region, {}or more cores "
                  "would shorten it; "
                  "--estimate compares settings.",
                  describeDuration(seconds), settings.exact ? "leaving out --exact, " : ""));
}

CellTasks layOut(const World& world, const BakeSettings& settings, const StageRunner& run, Journal& journal) {
  try {
    return {world, settings, run};
  } catch (const CannotCover&) {
    journal.remove();
    throw;
  }
}

BakeReport lead(const World& world, const BakeSettings& settings, const std::string& file, Ranks& ranks,
                const Progress& progress) {
  checkWritable(file);
  const SceneStamp stamp = stampOf(world.scene());
  const BakeIdentity identity = identityOf(stamp.hash, settings);
  const std::optional<std::string> journalName = journalNameFor(file, identity);
  Journal journal(journalName, progress);
  const bool isFresh = journal.empty();
  if (journalName && !isFresh) settings.notify("Carrying on from " + *journalName + ".");
  ranks.broadcast(identity.text());

  const StageRunner run = runningAsLeader(ranks, journal, progress);
  const CellTasks tasks = layOut(world, settings, run, journal);
  if (isFresh) warnIfLong(tasks, settings, ranks, progress);
  PvsWriter writer(stamp, moverStartsOf(world.scene()), file);
  CellTally tally(world.scene());
  PlaceSampler sampler(tasks.places());
  run(tasks.stage([&](const BakedCell& baked) {
    writer.add(baked.cell, baked.set);
    tally.add(baked.set);
    sampler.add(baked.cell, baked.set);
  }));
  const std::size_t bytes = writer.finish();

  journal.remove();
  for (const std::string& other : clearOtherJournals(file, identity))
    settings.notify("An unfinished bake with other settings is kept in " + other + "; delete that to give it up.");
  return {.cells = tally.cells(),
          .bytes = bytes,
          .hiddenFraction = tally.hiddenFraction(),
          .places = std::move(sampler).places()};
}

BakeReport follow(const World& world, const BakeSettings& settings, Ranks& ranks) {
  if (ranks.broadcast("") != identityOf(stampOf(world.scene()).hash, settings).text())
    throw InputError(world.scene().notes.name, "the ranks do not all have the same scene, settings and program");
  const StageRunner run = runningAsFollower(ranks);
  run(CellTasks(world, settings, run).stage({}));
  return {};
}

}  // namespace

BakeReport bakeToFile(const World& world, const BakeSettings& settings, const std::string& file,
                      const Progress& progress) {
  Ranks alone;
  return bakeToFile(world, settings, file, alone, progress);
}

BakeReport bakeToFile(const World& world, const BakeSettings& settings, const std::string& file, Ranks& ranks,
                      const Progress& progress) {
  const Stopwatch stopwatch;
  const double cpuAtStart = cpuSeconds();
  BakeReport report = ranks.leads() ? lead(world, settings, file, ranks, progress) : follow(world, settings, ranks);
  report.cpuSeconds = ranks.sum(cpuSeconds() - cpuAtStart);
  report.seconds = stopwatch.seconds();
  return report;
}

std::string pvsFileBeside(const std::string& sceneFile) {
  constexpr std::string_view kDemoPrefix = "demo:";
  if (sceneFile.starts_with(kDemoPrefix)) return "demo-" + sceneFile.substr(kDemoPrefix.size()) + ".pvs";
  const std::size_t nameStart = sceneFile.rfind('/') + 1;
  const std::size_t dot = sceneFile.rfind('.');
  return sceneFile.substr(0, dot > nameStart ? dot : std::string::npos) + ".pvs";
}

}  // namespace sightline
