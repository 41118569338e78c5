#include "core/io/camera_path.h"

#include <fmt/core.h>

#include <cmath>

#include "core/io/number_rows.h"
#include "core/support/errors.h"
#include "core/support/files.h"

namespace sightline {
namespace {

constexpr std::size_t kFieldCount = 7;

}  // namespace

Camera parseCamera(std::string_view line, const std::string& subject) {
  const std::vector<double> numbers = numbersOf(line, subject);
  if (numbers.size() != kFieldCount)
    throw InputError(subject, fmt::format("has {} numbers, but a camera is 7: ex ey ez tx ty tz fov", numbers.size()));

  const Camera camera{{numbers[0], numbers[1], numbers[2]}, {numbers[3], numbers[4], numbers[5]}, numbers[6]};
  if (!std::isnormal(glm::length(camera.target - camera.eye)))
    throw InputError(subject, "the eye and the point looked at are the same");
  if (camera.fovDegrees <= 0 || camera.fovDegrees >= 180)
    throw InputError(subject, "the field of view must lie between 0 and 180 degrees");
  return camera;
}

std::string formatCamera(const Camera& camera) {
  // The shortest digits that give the same doubles back, so that a printed path culls just like the tour.
  const auto& [eye, target, fov, aspect] = camera;
  return fmt::format("{} {} {} {} {} {} {}", eye.x, eye.y, eye.z, target.x, target.y, target.z, fov);
}

std::vector<Camera> readCameraPath(const std::string& file) {
  std::vector<Camera> cameras;
  for (const NumberRow& row : readRows(file)) cameras.push_back(parseCamera(row.text, row.subject));
  if (cameras.empty()) throw InputError(file, "holds no camera; each line should read: ex ey ez tx ty tz fov");
  return cameras;
}

void writeCameraPath(const std::string& file, std::span<const Camera> cameras) {
  std::string text = "# ex ey ez tx ty tz fov\n";
  for (const Camera& camera : cameras) text += formatCamera(camera) + '\n';
  writeFileAtomically(file, text);
}

}  // namespace sightline
