#include "app/arguments.h"
#include "app/commands/commands.h"
#include "app/detail_argument.h"
#include "app/viewer/window.h"
#include "core/io/camera_path.h"
#include "ui/settings/settings.h"

namespace sightline {
namespace {

class ViewCommand final : public Command {
 public:
  Help help() const override {
    return {
        "view", "Open the viewer (the default command)",
        "Move with W A S D, drag to look, and click an object to learn why it is drawn or culled. H lists all keys.\n"
        "A .pvs file beside the scene is used without asking.\n\n"
        "Example: sightline town.glb --culler frustum"};
  }

  std::vector<Option> options() override {
    return joined({scene_.options(),
                   culler_.options(),
                   {{"--camera", "LINE", &camera_, "Start here: ex ey ez tx ty tz fov (default: at street level)"},
                    {"--path", "FILE", &path_, "Cameras, one a line, for Space to play (default: the scene's tour)"},
                    {"--frame-budget", "MS", &budget_,
                     "A moving view gets coarser to keep to this (default: 50, or 14 on a graphics card)"},
                    detail_.option("Draw with this greatest error; 0 is full detail (default: as the time allows)"),
                    {"--settings", "FILE", &settings_, "Remember the window, panels and recent files here"},
                    {"--json", "", &json_, "Print the viewer's state as a line of JSON after each frame"}}});
  }

  ExitStatus run() override {
    WindowOptions options{.scene = {scene_.source(), culler_.cullerOptions()},
                          .culler = cullerIndex(culler_.name()),
                          .settingsFile = settingsFile(),
                          .budgetMilliseconds = positive("--frame-budget", budget_),
                          .printState = json_};
    options.keepsCuller = !culler_.given.empty();
    if (const std::optional<double> pixels = detail_.pixels()) options.detail = DetailSetting::of(*pixels);
    if (!camera_.empty()) options.scene.camera = parseCamera(camera_, "--camera");
    if (!path_.empty()) options.scene.path = readCameraPath(path_);
    runWindow(options);
    return ExitStatus::Success;
  }

 private:
  /// A script gets the same viewer every time, unless it asks otherwise.
  std::optional<std::string> settingsFile() const {
    if (!settings_.empty()) return settings_;
    return json_ ? std::nullopt : usualSettingsFile();
  }

  SceneArguments scene_{.name = "demo:city"};
  CullerArguments culler_;
  std::string camera_;
  std::string path_;
  std::string settings_;
  std::optional<double> budget_;
  DetailArgument detail_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> makeViewCommand() { return std::make_unique<ViewCommand>(); }

}  // namespace sightline
