#pragma once

#include <initializer_list>
#include <memory>

#include "app/command.h"
#include "core/culling/cullers.h"
#include "core/io/load_scene.h"
#include "core/support/output_guard.h"

/// Groups of arguments that several commands share. Their checks throw `InputError`.
namespace sightline {

std::vector<Option> joined(std::initializer_list<std::vector<Option>> groups);
Option jsonOption(bool& json);

/// The value of a flag that must be finite and above zero, if it was given.
std::optional<double> positive(const std::string& flag, std::optional<double> value);

/// Refuses an output that is an input, and warns of a misleading extension. Call it once the inputs have been read.
void checkOutput(const std::string& path, FileKind written);

/// SCENE, --up, --scale and --bbox.
struct SceneArguments {
  std::string name;  ///< SCENE is required unless this starts with a default
  std::string up;
  std::optional<double> scale;
  std::string bbox;

  std::vector<Option> options();
  SceneSource source() const;
  /// Prints the scene's warnings to standard error, and a hint if its units or its up axis look wrong.
  std::unique_ptr<World> load() const;
  /// Also gives both.
  std::unique_ptr<World> load(std::vector<std::string>& warnings) const;
};

/// --path, --camera, --frames and --animate.
struct PathArguments {
  std::string file;
  std::string camera;
  std::optional<int> frames;
  bool animate = false;

  std::vector<Option> options();
  /// What --frames says, which must be at least 1.
  std::optional<std::size_t> frameCount() const;
  /// At least one view: those of the file, the one camera, or else the scene's tour.
  std::vector<View> views(const World& world) const;
};

/// --pvs and --cell-size.
struct PvsArguments {
  std::string file;
  std::optional<double> cellSize;

  std::vector<Option> options();
  CullerOptions cullerOptions() const;
};

/// --foliage.
struct FoliageArgument {
  std::optional<double> value;

  std::vector<Option> options();
  std::optional<float> opacity() const;
  /// Checks the value, and warns that it is ignored unless the zone culler is in use.
  void check(bool usesZone) const;
};

/// Slower ways for a culler to keep its state, which give the same sets. See `CullerOptions`.
struct Upkeep {
  bool fromScratch = false;
  bool eager = false;
};

/// --culler, with the arguments that set it up.
struct CullerArguments {
  std::string given;
  PvsArguments pvs;
  FoliageArgument foliage;

  std::vector<Option> options();
  /// The culler that was given, or else the default.
  std::string name() const;
  CullerOptions cullerOptions() const;
  bool isApproximate() const { return foliage.value && name() == "zone"; }
  std::unique_ptr<Culler> make(const World& world, Upkeep upkeep = {}) const;
};

}  // namespace sightline
