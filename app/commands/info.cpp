#include <fmt/core.h>

#include "app/arguments.h"
#include "app/commands/commands.h"
#include "app/json_line.h"
#include "core/support/wording.h"

namespace sightline {
namespace {

std::string textOf(const DVec3& point, std::string_view separator = "  ") {
  return fmt::format("{1:.2f}{0}{2:.2f}{0}{3:.2f}", separator, point.x, point.y, point.z);
}

/// What the scene does not count itself.
struct Census {
  Box bounds;  ///< at time 0, as in an exported file
  std::uint64_t pieces = 0;
  std::uint64_t storedTriangles = 0;
  std::uint64_t occludingTriangles = 0;

  explicit Census(const Scene& scene) {
    for (const Mesh& mesh : scene.meshes) storedTriangles += mesh.triangles.size();
    for (const Object& object : scene.objects) {
      bounds.add(object.bounds);
      if (object.piece) ++pieces;
      for (const MeshPart& part : scene.meshes[indexOf(object.mesh)].parts)
        if (!object.moves && scene.material(part.material).blocksSight()) occludingTriangles += part.triangleCount;
    }
  }
};

void printCensusAsJson(const Scene& scene, const Census& census, std::span<const std::string> warnings) {
  JsonLine()
      .text("name", scene.notes.name)
      .count("objects", scene.objects.size())
      .count("pieces", census.pieces)
      .count("moving", scene.traffic.movers().size())
      .count("triangles", scene.triangleCount)
      .count("occluding_triangles", census.occludingTriangles)
      .count("meshes", scene.meshes.size())
      .count("materials", scene.materials.size())
      .count("textures", scene.textures.size())
      .point("min", census.bounds.min)
      .point("max", census.bounds.max)
      .point("origin", scene.origin)
      .text("up", std::string(1, scene.notes.sourceUp))
      .text("credit", scene.notes.credit)
      .texts("warnings", warnings)
      .print();
}

void printCensusAsText(const Scene& scene, const Census& census) {
  const auto row = [](std::string_view label, const std::string& value) { fmt::print("  {:<11}{}\n", label, value); };
  const auto aside = [](std::uint64_t count, std::string_view what) {
    return count > 0 ? fmt::format(", {} {}", withCommas(count), what) : "";
  };
  fmt::print("{}\n", scene.notes.name);
  row("objects", withCommas(scene.objects.size()) + aside(census.pieces, "of them pieces of larger ones") +
                     aside(scene.traffic.movers().size(), "moving"));
  row("triangles", fmt::format("{}, of which {} can hide things", withCommas(scene.triangleCount),
                               withCommas(census.occludingTriangles)));
  row("meshes",
      fmt::format("{}, with {} triangles", withCommas(scene.meshes.size()), withCommas(census.storedTriangles)));
  row("materials", withCommas(scene.materials.size()));
  row("textures", withCommas(scene.textures.size()));
  row("size", textOf(census.bounds.size(), " x ") + " m");
  row("min", textOf(census.bounds.min));
  row("max", textOf(census.bounds.max));
  if (scene.origin != DVec3(0)) row("origin", textOf(scene.origin) + "  (subtracted from the file's coordinates)");
  row("up", scene.notes.sourceUp == 'z' ? "Z in the file, turned to Y" : "Y");
  if (!scene.notes.credit.empty()) row("credit", scene.notes.credit);
}

class InfoCommand final : public Command {
 public:
  Help help() const override {
    return {"info", "Describe a scene",
            "Objects are what is culled; large ones are cut into pieces first. Triangles count every instance.\n"
            "min and max are scene coordinates: metres, with +Y up. A file that lies more than 10 km away is moved,\n"
            "and origin is what was subtracted. Warnings say what could not be read, or that the units look wrong.\n\n"
            "Example:\n  sightline info town.obj --up z --scale 0.01"};
  }

  std::vector<Option> options() override { return joined({scene_.options(), {jsonOption(json_)}}); }

  ExitStatus run() override {
    std::vector<std::string> warnings;
    const auto world = scene_.load(warnings);
    const Census census(world->scene());
    if (json_)
      printCensusAsJson(world->scene(), census, warnings);
    else
      printCensusAsText(world->scene(), census);
    return ExitStatus::Success;
  }

 private:
  SceneArguments scene_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> makeInfoCommand() { return std::make_unique<InfoCommand>(); }

}  // namespace sightline
