// A glTF or GLB file, or JSON and after the first '@' the binary chunk to go with it.

#include "core/io/gltf/format.h"
#include "fuzz/sound_scene.h"

namespace sightline::fuzz {
namespace {

std::string word(std::size_t value) {
  const auto narrow = static_cast<std::uint32_t>(value);
  return {reinterpret_cast<const char*>(&narrow), sizeof(narrow)};
}

std::string glbOf(std::string_view json, std::string_view binary) {
  const std::string chunks = word(json.size()).append(gltf::kJsonChunk).append(json) +
                             word(binary.size()).append(gltf::kBinaryChunk).append(binary);
  return std::string(gltf::kMagic) + word(2) + word(gltf::kHeaderSize + chunks.size()) + chunks;
}

std::optional<std::uint64_t> hashOf(std::string bytes) {
  static const std::string file = scratchFile("a.gltf", "");
  return hashOfSoundScene([&] { return readGltf(file, std::move(bytes), {}); });
}

void check(std::string_view input) {
  const std::size_t mark = input.find('@');
  if (mark != std::string_view::npos && !input.starts_with(gltf::kMagic)) {
    hashOf(glbOf(input.substr(0, mark), input.substr(mark + 1)));
    return;
  }
  const std::optional<std::uint64_t> hash = hashOf(std::string(input));
  if (hash && isPlain(input)) require(hashOf(glbOf(input, "")) == hash, "the container makes no difference");
}

}  // namespace
}  // namespace sightline::fuzz

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  sightline::fuzz::check(sightline::fuzz::bytesOf(data, size));
  return 0;
}
