#include <fmt/core.h>

#include "app/arguments.h"
#include "app/commands/commands.h"
#include "app/json_line.h"
#include "core/io/glb_writer.h"
#include "core/support/files.h"
#include "core/support/path_names.h"

namespace sightline {
namespace {

class ExportCommand final : public Command {
 public:
  Help help() const override {
    return {
        "export", "Write a scene as Sightline understands it, as binary glTF",
        "The file is in scene coordinates, with shared meshes, textures, alpha modes and transmission. It has one\n"
        "node for each object, in id order, named \"ID NAME\", or \"ID NAME#PIECE\" for a piece of a large object.\n"
        "Load it in another engine to use the ids that `cull` and `cells` print. Moving objects stand at time 0.\n\n"
        "Example:\n  sightline export level.obj -o level.glb"};
  }

  std::vector<Option> options() override {
    return joined(
        {scene_.options(), {{"-o,--output", "OUT.glb", &output_, "The file to write", true}, jsonOption(json_)}});
  }

  ExitStatus run() override {
    checkName();
    const auto world = scene_.load();
    checkOutput(output_, FileKind::Export);  // its side files are known only now
    const Scene& scene = world->scene();
    writeGlb(scene, output_);
    if (isStandardOutput(output_)) return ExitStatus::Success;
    if (json_)
      JsonLine()
          .text("file", output_)
          .count("objects", scene.objects.size())
          .count("triangles", scene.triangleCount)
          .print();
    else
      fmt::print("Wrote {} (objects: {}, triangles: {})\n", output_, scene.objects.size(), scene.triangleCount);
    return ExitStatus::Success;
  }

 private:
  /// Other programs go by a model's extension, so a wrong one is refused, where other commands only warn.
  void checkName() const {
    const std::string extension = extensionOf(output_);
    if (!extension.empty() && extension != "glb")
      throw InputError(output_, "export writes binary glTF, so the name should end in .glb");
    protectInput(scene_.name, FileKind::Scene);
    checkOutput(output_, FileKind::Export);
    checkWritable(output_);
  }

  SceneArguments scene_;
  std::string output_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> makeExportCommand() { return std::make_unique<ExportCommand>(); }

}  // namespace sightline
