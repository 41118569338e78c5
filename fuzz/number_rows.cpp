// Path and pair files.

#include <cmath>

#include "core/io/box_pairs.h"
#include "core/io/camera_path.h"
#include "core/support/errors.h"
#include "fuzz/fuzzing.h"

namespace sightline::fuzz {
namespace {

/// Empty if the file is refused.
template <class Read>
auto recordsIn(std::string_view content, const Read& read) -> decltype(read("")) {
  const std::string file = scratchFile("rows", content);
  try {
    auto records = read(file);
    require(!records.empty(), "a file without records is refused");
    return records;
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    require(message.starts_with(file + ", line ") || message.starts_with(file + ": holds no"), "a bad line is named");
    return {};
  }
}

void check(std::string_view input) {
  const std::vector<Camera> cameras = recordsIn(input, readCameraPath);
  for (const Camera& camera : cameras) {
    const auto [right, up, ahead] = camera.axes();
    require(std::abs(glm::dot(glm::cross(right, ahead), up) - 1) < 1e-6, "a camera has three unit axes");
    require(camera.fovDegrees > 0 && camera.fovDegrees < 180, "a camera has a field of view");
    require(parseCamera(formatCamera(camera), "printed") == camera, "a printed camera reads back");
  }
  if (isPlain(input))
    require(recordsIn(savedByWindows(input), readCameraPath) == cameras, "the encoding makes no difference");
  for (const auto& [from, to] : recordsIn(input, readBoxPairs))
    for (const DVec3& half : {from.halfSize, to.halfSize})
      require(largestComponent(-half) <= 0 && std::isfinite(half.x + half.y + half.z), "a box has a size");
}

}  // namespace
}  // namespace sightline::fuzz

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  sightline::fuzz::check(sightline::fuzz::bytesOf(data, size));
  return 0;
}
