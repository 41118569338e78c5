// A PLY file, the STEP syntax of an IFC file, or else an STL file.

#include "core/io/ifc/step_file.h"
#include "fuzz/sound_scene.h"

namespace sightline::fuzz {
namespace {

/// Numbers that are not finite are read as such, and their objects dropped later.
void checkNumber(double number) {
  if (!std::isnormal(static_cast<float>(number))) return;
  require(std::abs(ifc::numberIn(ifc::realOf(number)) / number - 1) < 1e-14, "a number survives being written again");
}

void checkStep(std::string_view input) {
  std::optional<ifc::StepFile> file;
  try {
    file.emplace(input);
  } catch (const FormatError&) {
    return;
  }
  for (const ifc::Entity* entity : file->original())
    for (const ifc::Value& argument : entity->arguments) {
      const std::string text = ifc::textIn(argument);
      require(toUtf8(text) == text, "strings are UTF-8");
      for (const ifc::Value& item : ifc::itemsOf(argument)) checkNumber(ifc::numberIn(item));
    }
}

void check(std::string_view input) {
  static const std::string kFile = scratchFile("model", "");
  if (input.starts_with("ISO"))
    checkStep(input);
  else
    hashOfSoundScene([&] { return (input.starts_with("ply") ? readPly : readStl)(kFile, std::string(input), {}); });
}

}  // namespace
}  // namespace sightline::fuzz

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  sightline::fuzz::check(sightline::fuzz::bytesOf(data, size));
  return 0;
}
