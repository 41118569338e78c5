#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "app/arguments.h"
#include "app/commands/commands.h"
#include "app/detail_argument.h"
#include "app/json_line.h"
#include "app/resolution_argument.h"
#include "app/terminal_progress.h"
#include "core/explain/witness.h"
#include "core/io/camera_path.h"
#include "core/support/files.h"
#include "core/walking/tour.h"
#include "render/detail/level_cache.h"
#include "render/draw_order.h"
#include "render/overlays/legend.h"
#include "render/overlays/observer.h"
#include "render/picture.h"
#include "render/verify/verify.h"

namespace sightline {
namespace {

std::vector<Overlay> parseOverlays(const std::vector<std::string>& lists) {
  std::vector<Overlay> overlays;
  for (std::string list : lists) {
    std::ranges::replace(list, ',', ' ');
    std::istringstream names(list);
    for (std::string name; names >> name;)
      if (std::ranges::count(overlays, overlayNamed(name)) == 0) overlays.push_back(overlayNamed(name));
  }
  return overlays;
}

double detailFor(const Scene& scene, std::span<const ObjectId> objects, double asked) {
  const double detail = feasibleDetail(scene, objects, asked);
  if (detail != asked)
    fmt::print(stderr, "warning: {} triangles are too many to draw in full, so this picture has --detail {}\n",
               trianglesIn(scene, objects), detail);
  return detail;
}

void printFacts(const Frame& frame, const DrawTally& drawn, const Scene& scene) {
  JsonLine()
      .count("objects", frame.objects.size())
      .count("triangles", trianglesIn(scene, frame.objects))
      .count("drawn_triangles", drawn.triangles)
      .count("drawn_surfels", drawn.surfels)
      .flag("complete", drawn.objects == frame.objects.size())
      .number("detail", frame.detail)
      .number("error", drawn.error)
      .print();
}

std::string_view remarkOn(const CullResult& result) {
  if (result.fallback) return ", which fell back on the frustum";
  return result.approximate ? ", which counted foliage, so the picture is approximate" : "";
}

/// Prints the result too.
Marks findWrongPixels(const World& world, const View& view, const CullResult& result, const Resolution& resolution) {
  const FrameCheck check = checkFrame(world, view, result, methodFor(world.scene(), result), resolution);
  fmt::print(stderr, "Compared with {}: {:.3g}% of the pixels are wrong. Objects lost: {}\n",
             describeMethod(check.method, resolution), 100 * check.wrongShare(), check.lost.size());
  return marksOf(check, ObjectSet(world.scene(), result.visible));
}

/// From above, on the zone's sites if they are shown and nothing is selected, and otherwise on what was drawn.
Camera overview(const Scene& scene, const View& view, const CullResult& result, const Annotations& annotations) {
  Box sites;
  for (const Trace::Segment& segment : annotations.shapes.segments)
    if (segment.role == Role::Site) sites.add(segment.from);
  if (!sites.empty() && !annotations.selected) return cameraAbove(scene, sites, view.camera.aspect);
  std::vector<ObjectId> subjects = result.visible;
  if (annotations.selected) subjects.push_back(*annotations.selected);
  return cameraAbove(scene, view, subjects);
}

class ShotCommand final : public Command {
 public:
  Help help() const override {
    std::string details = "Overlays:\n";
    for (const OverlayKind& kind : overlayKinds()) details += fmt::format("  {:<14}{}\n", kind.name, kind.summary);
    return {
        "shot", "Render one frame to a PNG file, without a display",
        details +
            "\nThe selected object is yellow and the objects that hide it are blue. An observer sees only what the "
            "first\ncamera drew, its frustum in green and, unless you choose other overlays, the culled boxes in "
            "orange.\n\nExample:\n  sightline shot demo:city -o city.png --observer top --overlay culled-boxes,cells"};
  }

  std::vector<Option> options() override {
    return joined(
        {scene_.options(),
         {{"-o,--output", "OUT.png", &output_, "The picture to write", true},
          {"--camera", "LINE", &path_.camera, "ex ey ez tx ty tz fov (default: the start of the scene's tour)"},
          {"--path", "FILE", &path_.file, "Take the camera from a path file"},
          {"--frame", "N", &frame_, "Take camera N of the path or the tour, counted from 0"},
          {"--animate", "", &path_.animate, "Advance moving objects by 1/60 s for each frame before it"}},
         culler_.options(),
         {{"--overlay", "LIST", &overlays_, "Overlays to draw, separated by commas"},
          {"--step", "N", &step_, "The plane that the depth-map overlay shows, counted from 0"},
          {"--select", "ID", &select_, "Light up an object, and the objects that hide it"},
          {"--xray", "", &xray_, "Show culled objects as ghosts"},
          {"--check", "", &check_, "Paint red the pixels that should show an object that was culled"},
          {"--observer", "LINE|top", &observer_, "Look from a second camera at what the first one culled"},
          {"--resolution", "WxH", &resolution_, "The picture's size (default: 1280x720)"},
          detail_.option("The greatest error of what is drawn (default: 0, full detail)"),
          jsonOption(json_)}});
  }

  ExitStatus run() override {
    const Resolution resolution = parseResolution(resolution_);
    const double detail = detail_.pixels().value_or(0);
    const std::vector<Overlay> overlays = chosenOverlays();
    AnnotationRequest request{.culledBoxes = std::ranges::count(overlays, Overlay::CulledBoxes) > 0,
                              .xray = xray_,
                              .observed = !observer_.empty()};
    std::optional<Camera> observer;
    if (request.observed && observer_ != "top") observer = parseCamera(observer_, "--observer");
    if (json_ && isStandardOutput(output_)) throw InputError(output_, "is where --json prints; choose another output");
    checkWritable(output_);

    const HeadlessContext context;
    const std::unique_ptr<World> world = scene_.load();
    const Scene& scene = world->scene();
    request.selected = selection(scene);
    std::vector<View> views = viewsUpToChosen(*world);
    for (View& each : views) each.camera.aspect = resolution.aspect();
    View view = views.back();

    const std::unique_ptr<Culler> culler = culler_.make(*world);
    checkOutput(output_, FileKind::Picture);
    // What lags in the zone, and its recent steps, come from the way here.
    if (std::ranges::count(overlays, Overlay::Zone) > 0)
      for (const View& earlier : std::span(views).first(views.size() - 1)) culler->cull(earlier);
    const CullResult result = culler->cull(view);
    if (request.selected) request.occluders = explain(scene, *culler, *request.selected);
    Annotations annotations = annotate(scene, view, result, request);
    for (const Overlay overlay : overlays) {
      if (overlay == Overlay::Witness)
        addTrace(annotations.shapes, traceWitness(*world, view, request.selected));
      else if (overlay != Overlay::CulledBoxes)
        addTrace(annotations.shapes, culler->trace({overlay, step_, request.selected}));
    }
    describe(annotations.shapes);
    if (check_) annotations.wrongPixels = findWrongPixels(*world, view, result, resolution);

    if (request.observed) view.camera = observer ? *observer : overview(scene, view, result, annotations);
    view.camera.aspect = resolution.aspect();
    save(scene, {view, result.visible, &annotations, detailFor(scene, result.visible, detail)}, resolution);
    fmt::print(stderr, "Saved {} ({} x {}): {} of {} objects drawn with the {} culler{}.\n", output_, resolution.width,
               resolution.height, result.visible.size(), scene.objects.size(), culler_.name(), remarkOn(result));
    return ExitStatus::Success;
  }

 private:
  void save(const Scene& scene, const Frame& frame, const Resolution& resolution) const {
    Renderer renderer(scene);
    if (frame.detail > 0) renderer.useLevels(levelsOf(scene, TerminalProgress().progress()));
    const SmoothPicture picture = drawSmoothPicture(renderer, frame, resolution);
    writePng(output_, picture.image);
    if (json_) printFacts(frame, picture.tally, scene);
  }

  std::vector<Overlay> chosenOverlays() const {
    std::vector<Overlay> overlays = parseOverlays(overlays_);
    if (!observer_.empty() && overlays_.empty() && !xray_) overlays = {Overlay::CulledBoxes};
    if (step_ && *step_ < 0) throw InputError("--step", "must be 0 or more");
    if (step_ && std::ranges::count(overlays, Overlay::DepthMap) == 0)
      throw InputError("--step", "needs --overlay depth-map");
    return overlays;
  }

  std::optional<ObjectId> selection(const Scene& scene) const {
    if (!select_) return std::nullopt;
    if (*select_ < 0 || *select_ >= std::ssize(scene.objects))
      throw InputError(fmt::format("--select {}", *select_),
                       fmt::format("the ids of {} run from 0 to {}", scene.notes.name, scene.objects.size() - 1));
    return idAt<ObjectId>(*select_);
  }

  std::vector<View> viewsUpToChosen(const World& world) {
    const int frame = frame_.value_or(0);
    if (frame < 0) throw InputError("--frame", "must be 0 or more");
    if (frame < static_cast<int>(kDefaultTourFrames)) path_.frames = frame + 1;
    std::vector<View> views = path_.views(world);
    if (frame >= std::ssize(views))
      throw InputError(fmt::format("--frame {}", frame), fmt::format("the last frame is {}", views.size() - 1));
    views.resize(frame + 1);
    return views;
  }

  /// Prints the verdict, and returns the occluders.
  static std::vector<ObjectId> explain(const Scene& scene, Culler& culler, ObjectId object) {
    const Explanation explanation = culler.explain(object);
    fmt::print(stderr, "Object {} ({}): {}\n", indexOf(object), scene.object(object).label(), explanation.text);
    return explanation.occluders;
  }

  void describe(const Trace& shapes) const {
    if (!shapes.caption.empty())
      fmt::print(stderr, "{}\n", shapes.caption);
    else if (!overlays_.empty())
      fmt::print(stderr, "warning: the {} culler has nothing to show in these overlays\n", culler_.name());
    if (step_ && shapes.stepCount > 0 && *step_ >= shapes.stepCount)
      fmt::print(stderr, "warning: --step {}: showing the last step, {}\n", *step_, shapes.stepCount - 1);
  }

  SceneArguments scene_;
  PathArguments path_;
  CullerArguments culler_;
  std::string output_;
  std::optional<int> frame_;
  std::vector<std::string> overlays_;
  std::optional<int> step_;
  std::optional<int> select_;
  bool xray_ = false;
  bool check_ = false;
  std::string observer_;
  std::string resolution_ = "1280x720";
  DetailArgument detail_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> makeShotCommand() { return std::make_unique<ShotCommand>(); }

}  // namespace sightline
