#include "core/io/camera_path.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/io/number_rows.h"
#include "core/support/errors.h"
#include "core/support/files.h"

namespace sightline {
namespace {

constexpr std::array kColumns{"ex", "ey", "ez", "tx", "ty", "tz", "fov"};

Camera cameraOf(const std::vector<double>& numbers, const std::string& subject) {
  if (numbers.size() != kColumns.size())
    throw InputError(subject, fmt::format("has {} numbers, but a camera is 7: ex ey ez tx ty tz fov", numbers.size()));

  const Camera camera{{numbers[0], numbers[1], numbers[2]}, {numbers[3], numbers[4], numbers[5]}, numbers[6]};
  if (const DVec3 ahead = camera.target - camera.eye; !std::isnormal(glm::dot(ahead, ahead)))
    throw InputError(subject, "the eye and the point looked at are the same");
  if (camera.fovDegrees <= 0 || camera.fovDegrees >= 180)
    throw InputError(subject, "the field of view must lie between 0 and 180 degrees");
  return camera;
}

/// Where a heading names all our columns, they may come in any order and among others.
std::vector<double> inOurOrder(const NumberRow& row, const std::vector<std::string>& titles) {
  if (titles.size() != row.numbers.size()) return row.numbers;
  std::vector<double> numbers;
  for (const char* column : kColumns)
    if (const auto title = std::ranges::find(titles, column); title != titles.end())
      numbers.push_back(row.numbers[title - titles.begin()]);
  if (numbers.size() == kColumns.size()) return numbers;
  if (std::ranges::count(titles, kColumns.back()) > 0 && titles.back() != kColumns.back())
    throw InputError(row.subject, "the heading gives the columns another order; title them ex ey ez tx ty tz fov");
  return row.numbers;
}

}  // namespace

Camera parseCamera(std::string_view line, const std::string& subject) {
  return cameraOf(numbersOf(line, subject), subject);
}

std::string formatCamera(const Camera& camera) {
  // The shortest digits that give the same doubles back, so that a printed path culls just like the tour.
  const auto& [eye, target, fov, aspect] = camera;
  return fmt::format("{} {} {} {} {} {} {}", eye.x, eye.y, eye.z, target.x, target.y, target.z, fov);
}

std::vector<Camera> readCameraPath(const std::string& file) {
  std::vector<Camera> cameras;
  NumberRows rows(file);
  while (const std::optional<NumberRow> row = rows.next())
    cameras.push_back(cameraOf(inOurOrder(*row, rows.columnTitles()), row->subject));
  if (cameras.empty()) throw InputError(file, "holds no camera; each line should read: ex ey ez tx ty tz fov");
  return cameras;
}

void writeCameraPath(const std::string& file, std::span<const Camera> cameras) {
  std::string text = "# ex ey ez tx ty tz fov\n";
  for (const Camera& camera : cameras) text += formatCamera(camera) + '\n';
  writeFileAtomically(file, text);
}

}  // namespace sightline
