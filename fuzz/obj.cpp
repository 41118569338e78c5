// An OBJ file, and after the first '@' its MTL file.

#include "fuzz/sound_scene.h"

namespace sightline::fuzz {
namespace {

std::optional<std::uint64_t> hashOf(std::string obj, std::string_view mtl) {
  const std::string besideIt = scratchFile("m.mtl", mtl);
  return hashOfSoundScene([&] { return readObj(besideIt, std::move(obj), {}); });
}

void check(std::string_view input) {
  const std::string_view obj = input.substr(0, input.find('@'));
  const std::string_view mtl = input.substr(std::min(obj.size() + 1, input.size()));
  const std::optional<std::uint64_t> hash = hashOf(std::string(obj), mtl);
  if (hash && isPlain(input) && !obj.empty())
    require(hashOf(savedByWindows(obj), savedByWindows(mtl)) == hash, "the encoding makes no difference");
}

}  // namespace
}  // namespace sightline::fuzz

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  sightline::fuzz::check(sightline::fuzz::bytesOf(data, size));
  return 0;
}
