#include <algorithm>

#include "app/commands/commands.h"
#include "app/json_line.h"
#include "core/pvs/store/pvs_file.h"

namespace sightline {
namespace {

std::vector<std::uint32_t> regionsOf(const VisibleSet& set, std::uint32_t objectCount) {
  std::vector<std::uint32_t> regions(std::ranges::lower_bound(set, objectCount), set.end());
  for (std::uint32_t& region : regions) region -= objectCount;
  return regions;
}

class CellsCommand final : public Command {
 public:
  Help help() const override {
    return {
        "cells", "Print each baked cell and its set, for use in other engines",
        "Prints a line of JSON for each cell:\n"
        "  cell       its number\n"
        "  center     in scene coordinates\n"
        "  half_size  along its own axes\n"
        "  yaw        radians, right-handed about +Y\n"
        "  visible    ids of the objects that may be seen from it, with moving ones as they stand at time 0\n"
        "  regions    the traffic regions that may be seen from it\n"
        "Cells may overlap; any that holds the eye is valid. `sightline export` writes the objects with these ids.\n\n"
        "Example:\n  sightline cells town.pvs > town.jsonl"};
  }

  std::vector<Option> options() override {
    return {{"FILE", "", &file_, "A .pvs file from `sightline bake`", true},
            {"--json", "", &json_, "Has no effect: the result is always JSON"}};
  }

  ExitStatus run() override {
    const PvsFile file{InputFile(file_)};
    file.checkEveryBlock();  // so that a damaged file prints nothing
    std::size_t number = 0;
    file.forEachCell([&](const ViewCell& cell, const VisibleSet& set) {
      JsonLine()
          .count("cell", number++)
          .point("center", cell.center)
          .point("half_size", cell.halfSize)
          .number("yaw", cell.yaw)
          .ids("visible", file.objectsAtStart(set))
          .counts("regions", regionsOf(set, file.stamp().objectCount))
          .print();
    });
    return ExitStatus::Success;
  }

 private:
  std::string file_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> makeCellsCommand() { return std::make_unique<CellsCommand>(); }

}  // namespace sightline
