// A CityJSON or CityJSONSeq file.

#include "fuzz/sound_scene.h"

namespace sightline::fuzz {
namespace {

std::optional<std::uint64_t> hashOfCity(std::string bytes) {
  return hashOfSoundScene([&] { return readCityJson(std::move(bytes), {}); });
}

void checkCity(std::string_view input) {
  const bool isRecognised = isCityJson(input);
  const std::optional<std::uint64_t> hash = hashOfCity(std::string(input));
  if (!hash || !isPlain(input) || input.empty()) return;
  require(isCityJson(savedByWindows(input)) == isRecognised, "the encoding does not hide the format");
  require(hashOfCity(savedByWindows(input)) == hash, "the encoding makes no difference");
}

}  // namespace
}  // namespace sightline::fuzz

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  sightline::fuzz::checkCity(sightline::fuzz::bytesOf(data, size));
  return 0;
}
