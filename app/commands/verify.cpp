#include "render/verify/verify.h"

#include <fmt/core.h>

#include <algorithm>

#include "app/arguments.h"
#include "app/commands/commands.h"
#include "app/json_line.h"
#include "app/resolution_argument.h"
#include "app/terminal_progress.h"
#include "core/io/camera_path.h"
#include "render/draw_order.h"

namespace sightline {
namespace {

/// A long path gets smaller pictures, so that a run stays near this many samples.
Resolution resolutionFor(std::size_t frames, VerifyMethod method) {
  const std::size_t mostSamples = method == VerifyMethod::Draw ? 1'200'000'000 : 80'000'000;
  Resolution resolution;
  while (resolution.width > 320 && resolution.pixels() * frames > mostSamples)
    resolution = {resolution.width - 160, resolution.height - 90};
  return resolution;
}

void printJson(const Verification& found, std::size_t frames, VerifyMethod method) {
  std::vector<ObjectId> objects(found.losses.size());
  std::ranges::transform(found.losses, objects.begin(), &Loss::object);
  JsonLine()
      .count("frames", frames)
      .count("fallback_frames", found.fallbacks.frames)
      .count("lost", found.lost)
      .number("wrong_pixels", found.wrongPixels)
      .number("kept", found.kept)
      .number("seen", found.seen)
      .ids("lost_objects", objects)
      .text("method", method == VerifyMethod::Draw ? "draw" : "rays")
      .print();
}

void printLosses(const Verification& found, const Scene& scene, std::span<const View> views) {
  constexpr std::size_t kMostListed = 20;
  fmt::print("Objects lost: {}, in {:.4g}% of the pixels.\n", found.losses.size(), 100 * found.wrongPixels);
  for (const Loss& loss : std::span(found.losses).first(std::min(found.losses.size(), kMostListed)))
    fmt::print("  {} {}: in {} of the frames, first in frame {}, --camera \"{}\"\n", indexOf(loss.object),
               scene.object(loss.object).label(), loss.frames, loss.firstFrame,
               formatCamera(views[loss.firstFrame].camera));
  if (found.losses.size() > kMostListed)
    fmt::print("  and {} more; --json lists them all\n", found.losses.size() - kMostListed);
}

class VerifyCommand final : public Command {
 public:
  Help help() const override {
    return {
        "verify", "Check that a culler loses nothing that can be seen",
        "Each frame's object ids are drawn with and without culling, and compared. Where the whole scene is too "
        "large to\ndraw, rays are cast instead. See-through surfaces count as seen, and hide nothing. Coincident "
        "surfaces, and\ncracks narrower than 1/50 of a pixel, are no loss. The exit status is 1 if an object was "
        "lost.\nA frame that falls back on the frustum, as outside the baked cells, checks nothing, and gets a "
        "warning.\nUnder --foliage some loss is expected, and wrong_pixels measures it: rays are cast, and take the "
        "alpha test.\n\n"
        "JSON fields:\n"
        "  lost             visible objects that were culled, summed over the frames\n"
        "  lost_objects     their ids\n"
        "  wrong_pixels     the share of all pixels that show one\n"
        "  fallback_frames  the frames in which only the frustum was used\n"
        "  kept, seen       the objects that the culler kept, and that were visible, in a mean frame\n\n"
        "Example:\n  sightline verify demo:city --culler pvs --animate"};
  }

  std::vector<Option> options() override {
    return joined({scene_.options(),
                   culler_.options(),
                   path_.options(),
                   {{"--method", "draw|rays", &method_, "How to find what is visible (default: by the scene's size)"},
                    {"--resolution", "WxH", &resolution_, "Samples a frame (default: 1280x720, fewer on a long path)"},
                    {"--strict", "", &strict_, "Also exit with 1 if a frame falls back on the frustum"},
                    jsonOption(json_)}});
  }

  ExitStatus run() override {
    if (!method_.empty() && method_ != "draw" && method_ != "rays")
      throw InputError("--method " + method_, "must be draw or rays");
    Resolution resolution = resolution_.empty() ? Resolution{} : parseResolution(resolution_);
    const std::unique_ptr<World> world = scene_.load();
    const std::vector<View> views = path_.views(*world);
    const std::unique_ptr<Culler> culler = culler_.make(*world);

    const std::unique_ptr<HeadlessContext> context = contextFor(world->scene());
    const VerifyMethod method = context ? VerifyMethod::Draw : VerifyMethod::Rays;
    if (resolution_.empty()) resolution = resolutionFor(views.size(), method);
    fmt::print(stderr, "Checking the {} culler by {} at {} x {}.\n", culler_.name(),
               context ? "drawing object ids" : "casting rays", resolution.width, resolution.height);
    const Verification found = verify(*world, *culler, views, method, resolution, TerminalProgress().progress());

    if (found.fallbacks.frames > 0) warnOf(found.fallbacks, views.size());
    if (json_)
      printJson(found, views.size(), method);
    else
      printReport(found, world->scene(), views);
    const bool fails = found.lost > 0 || (strict_ && found.fallbacks.frames > 0);
    return fails ? ExitStatus::CheckFailed : ExitStatus::Success;
  }

 private:
  /// Null where rays are to be cast.
  std::unique_ptr<HeadlessContext> contextFor(const Scene& scene) const {
    if (method_ == "draw" && culler_.isApproximate())
      throw InputError("--method draw", "cannot measure --foliage; use --method rays");
    if (method_ == "draw" && scene.triangleCount > kMostTrianglesInAFrame)
      throw InputError("--method draw", scene.notes.name + " is too large to draw whole; use --method rays");
    if (method_ == "rays" || culler_.isApproximate() ||
        (method_.empty() && scene.triangleCount > kMostTrianglesToDrawUnculled))
      return nullptr;
    try {
      return std::make_unique<HeadlessContext>();
    } catch (const InputError& error) {
      if (method_ == "draw") throw;
      fmt::print(stderr, "warning: {}\n", error.what());
      return nullptr;
    }
  }

  void warnOf(const Fallbacks& fallbacks, std::size_t frames) const {
    fmt::print(stderr,
               "warning: {} of {} frames fell back on the frustum, and say nothing about the {} culler. The first is "
               "frame {}. {}\n",
               fallbacks.frames, frames, culler_.name(), fallbacks.firstFrame, fallbacks.firstReason);
  }

  void printReport(const Verification& found, const Scene& scene, std::span<const View> views) const {
    fmt::print("Frames checked: {}. In a mean frame {:.1f} objects were kept and {:.1f} were seen.\n", views.size(),
               found.kept, found.seen);
    const std::size_t fallbacks = found.fallbacks.frames;
    if (found.lost > 0)
      printLosses(found, scene, views);
    else if (fallbacks == views.size())
      fmt::print("The {} culler was not checked: every frame fell back on the frustum.\n", culler_.name());
    else if (fallbacks > 0)
      fmt::print("No loss was found, but the {} culler answered in only {} of the {} frames.\n", culler_.name(),
                 views.size() - fallbacks, views.size());
    else
      fmt::print("Nothing was lost.\n");
    if (found.lost > 0 && culler_.isApproximate())
      fmt::print("--foliage is approximate, so some loss is expected. A higher opacity loses less.\n");
  }

  SceneArguments scene_;
  CullerArguments culler_;
  PathArguments path_;
  std::string method_;
  std::string resolution_;
  bool strict_ = false;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> makeVerifyCommand() { return std::make_unique<VerifyCommand>(); }

}  // namespace sightline
