#include "core/io/camera_path.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/io/number_rows.h"
#include "core/support/errors.h"
#include "core/support/files.h"
#include "core/support/output_guard.h"

namespace sightline {
namespace {

constexpr std::array kColumns{"ex", "ey", "ez", "tx", "ty", "tz", "fov"};

Camera cameraOf(const NumberRow& row) {
  const std::vector<double> numbers = row.numbers();
  const std::string& subject = row.subject;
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
NumberRow inOurOrder(const NumberRow& row, const std::vector<std::string>& titles) {
  std::vector<std::size_t> places;
  for (const char* column : kColumns)
    if (const auto title = std::ranges::find(titles, column); title != titles.end())
      places.push_back(title - titles.begin());
  const bool namesAll = places.size() == kColumns.size();
  if (titles.size() != row.fields.size()) {
    // A row with an empty cell could otherwise pass for a plain one.
    if (namesAll && (places.back() != kColumns.size() - 1 || !std::ranges::is_sorted(places)))
      throw InputError(row.subject, fmt::format("has {} fields, but the heading {}", row.fields.size(), titles.size()));
    return row;
  }
  if (!namesAll && std::ranges::count(titles, kColumns.back()) > 0 && titles.back() != kColumns.back())
    throw InputError(row.subject, "the heading gives the columns another order; title them ex ey ez tx ty tz fov");
  if (!namesAll) return row;
  NumberRow ours{.subject = row.subject};
  for (const std::size_t place : places) ours.fields.push_back(row.fields[place]);
  return ours;
}

}  // namespace

Camera parseCamera(std::string_view line, const std::string& subject) { return cameraOf(rowOf(line, subject)); }

std::string formatCamera(const Camera& camera) {
  // The shortest digits that give the same doubles back, so that a printed path culls just like the tour.
  const auto& [eye, target, fov, aspect] = camera;
  return fmt::format("{} {} {} {} {} {} {}", eye.x, eye.y, eye.z, target.x, target.y, target.z, fov);
}

std::vector<Camera> readCameraPath(const std::string& file) {
  protectInput(file, FileKind::CameraPath);
  std::vector<Camera> cameras;
  NumberRows rows(file);
  while (const std::optional<NumberRow> row = rows.next())
    cameras.push_back(cameraOf(inOurOrder(*row, rows.columnTitles())));
  if (cameras.empty()) throw InputError(file, "holds no camera; each line should read: ex ey ez tx ty tz fov");
  return cameras;
}

void writeCameraPath(const std::string& file, std::span<const Camera> cameras) {
  std::string text = "# ex ey ez tx ty tz fov\n";
  for (const Camera& camera : cameras) text += formatCamera(camera) + '\n';
  writeFileAtomically(file, text);
}

}  // namespace sightline
