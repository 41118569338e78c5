#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <sstream>

#include "app/arguments.h"
#include "app/commands/commands.h"
#include "app/json_line.h"
#include "app/mpi_ranks.h"
#include "app/terminal_progress.h"
#include "core/pvs/bake_scene.h"
#include "core/pvs/baking/appraisal.h"
#include "core/pvs/baking/estimate.h"
#include "core/support/files.h"
#include "core/support/wording.h"

namespace sightline {
namespace {

/// Of the 15 s that an estimate promises, the rest is for starting and ending.
constexpr double kSecondsForEstimate = 12;

/// Two opposite corners, in either order.
Box parseRegion(std::string text) {
  std::ranges::replace(text, ',', ' ');
  std::istringstream words(text);
  words.imbue(std::locale::classic());
  Box region;
  for (int corner = 0; corner < 2; ++corner) {
    Vec3 point{0};
    words >> point.x >> point.y >> point.z;
    region.add(point);
  }
  if (std::string rest; words.fail() || words >> rest)
    throw InputError("--region", "needs six numbers, two opposite corners, as in \"-50 0 -50 50 30 50\"");
  return region;
}

JsonLine jsonOf(const BakeReport& report) {
  JsonLine line;
  line.count("cells", report.cells).number("seconds", report.seconds).number("cpu_seconds", report.cpuSeconds);
  line.count("bytes", report.bytes).number("hidden_fraction", report.hiddenFraction);
  return line;
}

/// What to try next, or nothing.
std::string adviceOn(Grade grade, const BakeSettings& settings, const Scene& scene) {
  constexpr std::size_t kFewObjects = 10;
  if (grade == Grade::Good) return "";
  if (grade == Grade::LittleToHide && scene.objects.size() < kFewObjects)
    return fmt::format("Only whole objects are culled, and this scene has {}. Split it into more.",
                       scene.objects.size());
  if (grade == Grade::LittleToHide)
    return "If you expected more: glass and cut-out leaves hide nothing, and `sightline info` counts what can.";

  std::vector<std::string> ways;
  if (settings.quick) ways.emplace_back("leave out --quick");
  if (settings.cellSize) ways.emplace_back("try a smaller --cell-size, or none, so that cells follow the walls");
  if (!settings.cellSize && settings.eyes.empty())
    ways.emplace_back("bake only where people go, with --path or --region");
  if (!settings.exact && !settings.quick) ways.emplace_back("add --exact");
  ways.emplace_back("or use the incremental culler, which needs no bake");
  return fmt::format("For tighter sets: {}.", fmt::join(ways, "; "));
}

class BakeCommand final : public Command {
 public:
  Help help() const override {
    return {
        "bake", "Find what can be seen from everywhere that one can walk, and save it",
        "Cells adapt to the streets and rooms, and need no setting. The viewer finds a .pvs file that stands beside\n"
        "its scene; other commands take it with --pvs. A bake that is stopped in any way leaves an older file as it\n"
        "was, and the same command carries on. Under mpirun, the ranks share the work.\n"
        "It ends by setting what the cells keep beside what rays see, from a sample of places.\n"
        "The JSON has cells, seconds, cpu_seconds, bytes, hidden_fraction (of all triangles, mean over cells),\n"
        "sampled_places, kept_fraction, seen_fraction, grade and advice.\n\n"
        "Examples:\n  sightline bake town.glb\n"
        "  sightline bake town.glb --quick\n"
        "  sightline bake town.glb --cell-size 2 --estimate\n"
        "  mpirun -n 8 sightline bake town.glb --threads 1\n"
        "  sightline bake town.glb -o walk.pvs --path town.path --cell-size 2 --exact\n"
        "  sightline bake town.glb -o square.pvs --region \"-50 0 -50 50 30 50\" --air"};
  }

  std::vector<Option> options() override {
    return joined(
        {scene_.options(),
         {{"-o,--output", "FILE", &output_, "The file to write (default: beside the scene, ending in .pvs)"},
          {"--path", "FILE", &path_.file, "Bake only the cells that hold this path's cameras"},
          {"--camera", "LINE", &path_.camera, "Bake only the cell that holds this camera"},
          {"--cell-size", "M", &cellSize_, "Fix cells at M x M metres and min(M, 1) high (default: they adapt)"},
          {"--region", "\"X Y Z X Y Z\"", &region_, "Bake only for eyes in the box with these corners"},
          {"--air", "", &air_, "Fill all of --region with cells, not only its walkable ground"},
          {"--quick", "", &quick_, "Make fewer and larger cells in far less time (default: a thorough bake)"},
          {"--exact", "", &exact_, "Test what the depth maps keep with the exact methods: slower, and tighter"},
          {"--estimate", "", &estimate_, "Predict the time and the size from a sample, and write nothing"},
          jsonOption(json_)}});
  }

  ExitStatus run() override {
    const std::string file = output_.empty() ? pvsFileBeside(scene_.name) : output_;
    BakeSettings settings = settingsFromFlags();
    const std::unique_ptr<World> world = scene_.load();
    if (hasCameras())
      for (const View& view : path_.views(*world)) settings.eyes.push_back(view.camera.eye);
    checkOutput(file, FileKind::Cells);

    try {
      const std::unique_ptr<Ranks> ranks = joinRanks();
      if (estimate_)
        estimate(*world, settings, *ranks);
      else
        bake(*world, settings, file, *ranks);
    } catch (const Cancelled&) {
      const bool canResume = !estimate_ && !isStream(file);
      fmt::print(stderr, "Cancelled. Nothing was written to {}.{}\n", file,
                 canResume ? " The same command carries on from here." : "");
      std::raise(SIGINT);  // so that a calling script stops too
      throw;
    }
    return ExitStatus::Success;
  }

 private:
  bool hasCameras() const { return !path_.file.empty() || !path_.camera.empty(); }

  void bake(const World& world, BakeSettings settings, const std::string& file, Ranks& ranks) const {
    std::optional<TerminalProgress> terminal(std::in_place);
    settings.notify = [&](const std::string& news) { terminal->say(news); };
    const BakeReport report = bakeToFile(world, settings, file, ranks, terminal->progress());
    terminal.reset();
    if (ranks.leads() && !isStandardOutput(file)) print(world, settings, report, file);
  }

  void estimate(const World& world, const BakeSettings& settings, const Ranks& ranks) const {
    if (!ranks.leads()) return;
    BakeEstimate estimate(world, settings);
    BakeReport report = estimate.report(kSecondsForEstimate, TerminalProgress().progress());
    if (report.sampledCells > 0) report.seconds /= ranks.count();
    printEstimate(report);
    // The step in hand may take minutes, and leaves nothing to tidy up.
    if (estimate.isBusy() && ranks.count() == 1 && std::fflush(stdout) == 0) std::quick_exit(EXIT_SUCCESS);
  }

  void printEstimate(const BakeReport& report) const {
    if (json_) jsonOf(report).flag("estimate", true).count("sampled_cells", report.sampledCells).print();
    if (report.sampledCells == 0) {
      fmt::print(json_ ? stderr : stdout,
                 "No cell was done in {}, so this bake would take far longer. A small --region is quicker, and the "
                 "incremental and zone cullers need no bake.\n",
                 describeDuration(report.seconds));
    } else if (!json_) {
      fmt::print("Going by {} trial cells, this bake would take about {} ({} of CPU).\n", report.sampledCells,
                 describeDuration(report.seconds), describeDuration(report.cpuSeconds));
      fmt::print("It would write about {} cells in {} bytes, and a cell would hide {:.1f}% of the triangles.\n",
                 report.cells, report.bytes, 100 * report.hiddenFraction);
    }
  }

  BakeSettings settingsFromFlags() const {
    if (air_ && hasCameras()) throw InputError("--air", "cannot be combined with --path or --camera");
    if (quick_ && cellSize_) throw InputError("--quick", "cannot be combined with --cell-size, which fixes the cells");
    return {.cellSize = std::optional<float>(positive("--cell-size", cellSize_)),
            .region = region_.empty() ? std::nullopt : std::optional(parseRegion(region_)),
            .fillRegion = air_,
            .exact = exact_,
            .quick = quick_};
  }

  void print(const World& world, const BakeSettings& settings, const BakeReport& report,
             const std::string& file) const {
    const Appraisal appraisal = appraise(world, report.places);
    const std::string advice = adviceOn(appraisal.grade(), settings, world.scene());
    if (json_) {
      JsonLine line = jsonOf(report);
      line.count("sampled_places", appraisal.places).number("kept_fraction", appraisal.keptShare);
      line.number("seen_fraction", appraisal.seenShare).text("grade", nameOf(appraisal.grade())).text("advice", advice);
      line.print();
      return;
    }
    fmt::print("Baked {} {} in {:.1f} s ({:.1f} s of CPU).\n", report.cells, report.cells == 1 ? "cell" : "cells",
               report.seconds, report.cpuSeconds);
    fmt::print("Wrote {} ({} bytes).\n", file, report.bytes);
    fmt::print("{}\n", appraisal.summary());
    if (!advice.empty()) fmt::print("{}\n", advice);
  }

  SceneArguments scene_;
  PathArguments path_;
  std::string output_;
  std::optional<double> cellSize_;
  std::string region_;
  bool air_ = false;
  bool exact_ = false;
  bool quick_ = false;
  bool estimate_ = false;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> makeBakeCommand() { return std::make_unique<BakeCommand>(); }

}  // namespace sightline
