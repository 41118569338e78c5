#include <fmt/core.h>

#include <algorithm>

#include "app/arguments.h"
#include "app/commands/commands.h"
#include "app/detail_argument.h"
#include "app/json_line.h"
#include "app/resolution_argument.h"
#include "app/terminal_progress.h"
#include "core/culling/frustum_culler.h"
#include "render/detail/level_cache.h"
#include "render/draw_order.h"
#include "render/timing/benchmark.h"

namespace sightline {
namespace {

/// Without culling, a large scene takes a good part of a second a frame on a machine without a graphics card.
constexpr int kTourFramesToDraw = 120;

struct Contestant {
  std::string_view name;
  std::unique_ptr<Culler> culler;
  double startMilliseconds = 0;
  RunCost cost;
};

/// Draws frames as the viewer does, without a window.
class Screen {
 public:
  Screen(const Scene& scene, const Resolution& resolution, std::optional<double> detail, const View& first)
      : scene_(scene), detail_(detail), renderer_(scene), offscreen_(resolution) {
    fmt::print(stderr, "Drawing at {} x {} on {}.\n", resolution.width, resolution.height, renderer_.deviceName());
    if (detail ? *detail > 0 : scene.triangleCount > kMostTrianglesInAFrame) {
      const Stopwatch stopwatch;
      renderer_.useLevels(levelsOf(scene, TerminalProgress().progress()));
      detailSetup_ = stopwatch.milliseconds();
    }
    warmUp(first);
  }

  /// Milliseconds.
  double detailSetup() const { return detailSetup_; }

  DrawTally draw(const View& view, std::span<const ObjectId> objects) {
    const double detail = feasibleDetail(scene_, objects, detail_.value_or(0));
    if (detail_ == 0 && detail > 0)
      throw InputError("--detail 0",
                       fmt::format("this culler keeps {} triangles of {}, too many to draw in full; leave "
                                   "--detail out, or try --culler zone --foliage 0.99",
                                   trianglesIn(scene_, objects), scene_.notes.name));
    const DrawTally tally = renderer_.draw({.view = view, .objects = objects, .detail = detail}, offscreen_.target());
    finishDrawing();
    return tally;
  }

 private:
  /// Draws one frame, or a part of a huge one, so that no culler pays for compiling the shaders.
  void warmUp(const View& view) {
    constexpr std::uint64_t kMostTriangles = 20'000'000;
    std::vector<ObjectId> objects = nearestFirst(scene_, view, FrustumCuller(scene_).cull(view).visible);
    while (detail_.value_or(0) == 0 && trianglesIn(scene_, objects) > kMostTriangles)
      objects.resize(objects.size() / 2);
    draw(view, objects);
  }

  const Scene& scene_;
  std::optional<double> detail_;
  double detailSetup_ = 0;
  HeadlessContext context_;
  Renderer renderer_;
  OffscreenTarget offscreen_;
};

void printJson(const Contestant& contestant, std::size_t frames, double detailSetup) {
  const RunCost& cost = contestant.cost;
  JsonLine()
      .text("culler", contestant.name)
      .number("objects", cost.objects)
      .number("triangles", cost.triangles)
      .number("cull_ms", cost.cull)
      .number("cull_ms_p99", cost.cullP99)
      .number("setup_ms", cost.setup)
      .number("frame_ms", cost.frame)
      .number("bake_ms", cost.bake)
      .count("frames", frames)
      .count("fallback_frames", cost.fallbacks)
      .count("backed_off_frames", cost.backedOff)
      .number("frame_ms_p99", cost.frameP99)
      .number("drawn_triangles", cost.drawnTriangles)
      .number("drawn_surfels", cost.drawnSurfels)
      .number("error", cost.error)
      .number("detail_setup_ms", detailSetup)
      .print();
}

void printTable(std::span<const Contestant> contestants, bool drawn) {
  const auto baseline = std::ranges::find(contestants, "frustum", &Contestant::name);
  const bool compares = drawn && baseline != contestants.end();
  fmt::print("{:<12}{:>10}{:>12}{:>10}{:>10}{:>10}{:>10}{:>11}", "culler", "objects", "triangles", "cull ms", "p99 ms",
             "setup ms", "bake ms", "fallbacks");
  fmt::print("{}{}\n", drawn ? "  backed off       drawn  frame ms    p99 ms" : "", compares ? "  speed-up" : "");
  for (const Contestant& contestant : contestants) {
    const RunCost& cost = contestant.cost;
    fmt::print("{:<12}{:>10.1f}{:>12.0f}{:>10.3f}{:>10.3f}{:>10.1f}{:>10.0f}{:>11}", contestant.name, cost.objects,
               cost.triangles, cost.cull, cost.cullP99, cost.setup, cost.bake, cost.fallbacks);
    if (drawn)
      fmt::print("{:>12}{:>12.0f}{:>10.2f}{:>10.2f}", cost.backedOff, cost.drawnTriangles, cost.frame, cost.frameP99);
    if (compares) fmt::print("{:>9.1f}x", baseline->cost.frame / cost.frame);
    fmt::print("\n");
  }
}

class BenchCommand final : public Command {
 public:
  Help help() const override {
    return {
        "bench", "Compare cullers along one path",
        fmt::format("Columns and JSON fields:\n"
                    "  objects, triangles    kept in a mean frame\n"
                    "  cull_ms, cull_ms_p99  the time spent on visibility in each frame after the first\n"
                    "  setup_ms              starting the culler and culling the first frame\n"
                    "  bake_ms               all the baking on the way, which is part of no other time\n"
                    "  fallback_frames       frames for which only the frustum was used\n"
                    "  backed_off_frames     with --draw, those of them in which culling would not have paid\n"
                    "  frame_ms              culling, and with --draw drawing, each frame after the first\n"
                    "  frame_ms_p99          the time that 99% of those frames stay within\n"
                    "  drawn_triangles       with --draw, in a mean frame; drawn_surfels likewise\n"
                    "  error                 the greatest of anything that was drawn, in pixels\n"
                    "  detail_setup_ms       building or reading the levels of detail, which is part of no other time\n"
                    "  speed-up              of a frame, over frustum culling\n\n"
                    "With --draw, the scene's tour stops after {} frames unless you give --frames.\n\n"
                    "Example:\n  sightline bench demo:city --culler frustum --culler pvs --draw",
                    kTourFramesToDraw)};
  }

  std::vector<Option> options() override {
    return joined({scene_.options(),
                   {{"--culler", "NAME", &cullers_, "A culler to measure; repeat it for more (default: all)"}},
                   pvs_.options(),
                   foliage_.options(),
                   path_.options(),
                   {{"--draw", "", &draw_, "Render every frame, and wait for it"},
                    detail_.option("With --draw, the greatest error of what is drawn (default: 0, full detail)"),
                    {"--no-back-off", "", &neverBacksOff_, "With --draw, cull even where that makes frames slower"},
                    {"--resolution", "WxH", &resolution_, "The size of the frames (default: 1280x720)"},
                    jsonOption(json_)}});
  }

  ExitStatus run() override {
    const Resolution resolution = parseResolution(resolution_);
    const std::optional<double> detail = detail_.pixels();
    if (detail && !draw_) throw InputError("--detail", "needs --draw");
    const std::vector<CullerKind> kinds = chosenKinds();
    foliage_.check(std::ranges::count(kinds, "zone", &CullerKind::name) > 0);
    const std::unique_ptr<World> world = scene_.load();
    const std::vector<View> views = chosenViews(*world, resolution);
    // All start before any runs, so that a refused file is reported at once.
    std::vector<Contestant> contestants(kinds.size());
    std::ranges::transform(kinds, contestants.begin(), [&](const CullerKind& kind) { return start(kind, *world); });

    std::optional<Screen> screen;
    MeasureOptions options;
    if (draw_)
      options.draw = std::bind_front(&Screen::draw, &screen.emplace(world->scene(), resolution, detail, views.front()));
    for (Contestant& contestant : contestants) {
      fmt::print(stderr, "Measuring {} over {} frames.\n", contestant.name, views.size());
      options.backsOff = !neverBacksOff_ && cullerIndex(contestant.name) >= kFirstOcclusionCuller;
      contestant.cost =
          summarize(measureFrames(world->scene(), *contestant.culler, views, options, TerminalProgress().progress()));
      contestant.cost.setup += contestant.startMilliseconds;
      if (json_) printJson(contestant, views.size(), screen ? screen->detailSetup() : 0);
    }
    if (!json_) printTable(contestants, draw_);
    return ExitStatus::Success;
  }

 private:
  std::vector<CullerKind> chosenKinds() const {
    if (cullers_.empty()) return {cullerKinds().begin(), cullerKinds().end()};
    std::vector<CullerKind> kinds(cullers_.size());
    std::ranges::transform(cullers_, kinds.begin(), cullerNamed);
    return kinds;
  }

  std::vector<View> chosenViews(const World& world, const Resolution& resolution) {
    if (draw_ && !path_.frames && path_.file.empty()) path_.frames = kTourFramesToDraw;
    std::vector<View> views = path_.views(world);
    for (View& view : views) view.camera.aspect = resolution.aspect();
    return views;
  }

  Contestant start(const CullerKind& kind, const World& world) const {
    CullerOptions options = pvs_.cullerOptions();
    options.foliage = foliage_.opacity();
    const Stopwatch stopwatch;
    return {kind.name, kind.make(world, options), stopwatch.milliseconds()};
  }

  SceneArguments scene_;
  std::vector<std::string> cullers_;
  PvsArguments pvs_;
  FoliageArgument foliage_;
  PathArguments path_;
  DetailArgument detail_;
  bool draw_ = false;
  bool neverBacksOff_ = false;
  std::string resolution_ = "1280x720";
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> makeBenchCommand() { return std::make_unique<BenchCommand>(); }

}  // namespace sightline
