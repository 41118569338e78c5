#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/pvs/bake_function.h"
#include "core/pvs/baking/ranks.h"
#include "core/scene/world.h"
#include "core/support/progress.h"

namespace sightline {

/// The defaults bake adaptive cells everywhere that one can walk.
struct BakeSettings {
  std::optional<float> cellSize;  ///< fixes cells on a grid of this many metres
  std::vector<DVec3> eyes;        ///< when given, only the cells that hold these points are baked
  std::optional<Box> region;      ///< limits the bake to this box
  bool fillRegion = false;        ///< bakes all of `region`, the air included, instead of its walkable ground
  bool exact = false;             ///< passes each set through `tightenedSet`
  bool quick = false;             ///< gives adaptive cells a small budget
  BakeFunction bake;              ///< stands in for the real method
  /// Gets what the user should know, as sentences: that the bake carries on from an earlier one, or will take days.
  std::function<void(const std::string& news)> notify = [](const std::string&) {};
};

/// An eye that the bake covers, and the set that it gets.
struct SampledPlace {
  Vec3 eye{0};
  VisibleSet set;
};

struct BakeReport {
  std::size_t cells = 0;
  std::size_t bytes = 0;
  double seconds = 0;
  double cpuSeconds = 0;             ///< of all ranks
  double hiddenFraction = 0;         ///< of all triangles, as a mean over the cells
  std::size_t sampledCells = 0;      ///< that an estimate rests on
  std::vector<SampledPlace> places;  ///< for `appraise`; an estimate has none
};

/// Lays cells out, bakes them in parallel and writes a `.pvs` file, whose bytes do not depend on the number of threads
/// or ranks. Throws `InputError` or `Cancelled`, and then leaves an older file as it was, and beside it a journal from
/// which the same call carries on.
BakeReport bakeToFile(const World& world, const BakeSettings& settings, const std::string& file,
                      const Progress& progress = {});
/// All ranks call it, and the leader's report has the file's figures.
BakeReport bakeToFile(const World& world, const BakeSettings& settings, const std::string& file, Ranks& ranks,
                      const Progress& progress);

/// Where the baked cells of a scene are looked for: "maps/town.pvs" for "maps/town.glb", and "demo-city.pvs" in the
/// working folder for "demo:city".
std::string pvsFileBeside(const std::string& sceneFile);

}  // namespace sightline
