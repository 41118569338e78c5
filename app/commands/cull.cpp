#include <fmt/core.h>

#include <algorithm>

#include "app/arguments.h"
#include "app/commands/commands.h"
#include "app/json_line.h"
#include "core/support/stopwatch.h"
#include "render/draw_order.h"

namespace sightline {
namespace {

void printFrame(const Scene& scene, std::size_t frame, const CullResult& result, double milliseconds) {
  std::vector<ObjectId> visible = result.visible;
  std::ranges::sort(visible);
  JsonLine()
      .count("frame", frame)
      .ids("visible", visible)
      .count("triangles", trianglesIn(scene, visible))
      .number("cull_ms", milliseconds - result.bakeMilliseconds)
      .flag("fallback", result.fallback)
      .flag("approximate", result.approximate)
      .count("events", result.events)
      .number("bake_ms", result.bakeMilliseconds)
      .print();
}

class CullCommand final : public Command {
 public:
  Help help() const override {
    return {"cull", "Cull each frame of a path, and print what is kept",
            "Prints a line of JSON for each frame:\n"
            "  frame        its number, from 0\n"
            "  visible      ids of the objects kept, in order\n"
            "  triangles    of those objects\n"
            "  cull_ms      all time spent on visibility except baking; frame 0 includes the set-up\n"
            "  fallback     true where only the frustum was used, as outside the cells of --pvs\n"
            "  approximate  true where foliage was counted\n"
            "  events       cells entered, relevant planes crossed, or elementary steps taken\n"
            "  bake_ms      time spent on baking cells on the way\n\n"
            "Example:\n  sightline cull town.glb --path town.path --culler pvs --pvs town.pvs"};
  }

  std::vector<Option> options() override {
    return joined(
        {scene_.options(),
         path_.options(),
         culler_.options(),
         {{"--from-scratch", "", &upkeep_.fromScratch, "Rebuild the incremental or zone culler's state in every frame"},
          {"--eager", "", &upkeep_.eager, "Have the zone culler take every elementary step, to compare its events"},
          {"--json", "", &json_, "Has no effect: the result is always JSON"}}});
  }

  ExitStatus run() override {
    const std::unique_ptr<World> world = scene_.load();
    const std::vector<View> views = path_.views(*world);
    Stopwatch stopwatch;
    const std::unique_ptr<Culler> culler = culler_.make(*world, upkeep_);

    std::size_t fallbacks = 0;
    std::string firstReason;
    for (std::size_t frame = 0; frame < views.size(); ++frame) {
      const CullResult& result = culler->cull(views[frame]);
      printFrame(world->scene(), frame, result, stopwatch.milliseconds());
      if (result.fallback && fallbacks++ == 0) firstReason = fmt::format("frame {}. {}", frame, culler->status());
      stopwatch = {};
    }
    if (fallbacks > 0)
      fmt::print(stderr, "warning: {} of {} frames fell back, the first being {}\n", fallbacks, views.size(),
                 firstReason);
    return ExitStatus::Success;
  }

 private:
  SceneArguments scene_;
  PathArguments path_;
  CullerArguments culler_;
  Upkeep upkeep_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> makeCullCommand() { return std::make_unique<CullCommand>(); }

}  // namespace sightline
