#include <fmt/core.h>

#include "app/arguments.h"
#include "app/commands/commands.h"
#include "core/io/camera_path.h"
#include "core/walking/tour.h"

namespace sightline {
namespace {

class PathCommand final : public Command {
 public:
  Help help() const override {
    return {"path", "Print the scene's tour, a walk at eye height, as a path file",
            "Each line is one frame at 60 a second: the eye, a point looked at, and the vertical field of view in\n"
            "degrees. The tour circles a model that is no place to walk in.\n\n"
            "Example:\n  sightline path town.glb --frames 600 > town.path"};
  }

  std::vector<Option> options() override {
    return joined(
        {scene_.options(),
         {{"--frames", "N", &path_.frames, fmt::format("How many cameras (default: {})", kDefaultTourFrames)}}});
  }

  ExitStatus run() override {
    for (const View& view : path_.views(*scene_.load())) fmt::print("{}\n", formatCamera(view.camera));
    return ExitStatus::Success;
  }

 private:
  SceneArguments scene_;
  PathArguments path_;
};

}  // namespace

std::unique_ptr<Command> makePathCommand() { return std::make_unique<PathCommand>(); }

}  // namespace sightline
