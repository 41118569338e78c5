#include <fmt/core.h>

#include "app/arguments.h"
#include "app/commands/commands.h"
#include "core/flying/flight.h"
#include "core/io/camera_path.h"
#include "core/walking/tour.h"

namespace sightline {
namespace {

class PathCommand final : public Command {
 public:
  Help help() const override {
    return {"path", "Print the scene's tour, a walk at eye height, or its flight as a path file",
            "Each line is one frame at 60 a second: the eye, a point looked at, and the vertical field of view in\n"
            "degrees. The tour circles a model that is no place to walk in. The flight starts where the tour does,\n"
            "rises over the roofs in 20 seconds, and then circles.\n\n"
            "Examples:\n  sightline path town.glb --frames 600 > town.path\n"
            "  sightline path town.glb --fly > flight.path"};
  }

  std::vector<Option> options() override {
    return joined({scene_.options(),
                   {{"--frames", "N", &path_.frames, fmt::format("How many cameras (default: {})", kDefaultTourFrames)},
                    {"--fly", "", &fly_, "Print the flight, which rises from the street over the roofs"}}});
  }

  ExitStatus run() override {
    const auto world = scene_.load();
    const std::size_t frames = path_.frameCount().value_or(kDefaultTourFrames);
    for (const Camera& camera : fly_ ? flightOf(*world, frames) : tourOf(*world, frames))
      fmt::print("{}\n", formatCamera(camera));
    return ExitStatus::Success;
  }

 private:
  SceneArguments scene_;
  PathArguments path_;
  bool fly_ = false;
};

}  // namespace

std::unique_ptr<Command> makePathCommand() { return std::make_unique<PathCommand>(); }

}  // namespace sightline
