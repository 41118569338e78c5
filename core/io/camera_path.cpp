#include "core/io/camera_path.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/io/text.h"
#include "core/scene/origin.h"
#include "core/support/errors.h"
#include "core/support/files.h"

namespace sightline {
namespace {

constexpr std::size_t kFieldCount = 7;

/// A spreadsheet's error in a row's first cell looks like a comment, and would drop the camera without a word.
bool startsWithCellError(std::string_view line) {
  constexpr std::array kErrors{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"};
  const std::string_view cell = line.substr(0, line.find_first_of(",;\t"));
  return cell.size() < line.size() && std::ranges::find(kErrors, cell) != kErrors.end();
}

std::string_view withoutComment(std::string_view line) {
  return trimmed(startsWithCellError(line) ? line : line.substr(0, line.find('#')));
}

std::vector<std::string> split(std::string_view line, std::string_view separators) {
  std::string spaced(line);
  std::ranges::replace_if(spaced, [&](char c) { return separators.find(c) != std::string_view::npos; }, ' ');
  std::vector<std::string> words;
  for (std::string_view rest = spaced; !trimmed(rest).empty();) words.emplace_back(takeWord(rest));
  return words;
}

/// A comma inside a field is a decimal mark, unless the line has decimal points or a field has several.
std::vector<std::string> fieldsOf(std::string_view line) {
  std::vector<std::string> fields = split(line, ";\"");
  std::erase(fields, ",");
  for (std::string& field : fields)
    if (field.ends_with(',')) field.pop_back();
  const auto isList = [](const std::string& field) { return std::ranges::count(field, ',') > 1; };
  const bool commasSeparate = line.find('.') != std::string_view::npos || std::ranges::any_of(fields, isList);
  return commasSeparate ? split(line, ",;\"") : fields;
}

}  // namespace

Camera parseCamera(std::string_view line, const std::string& subject) {
  const std::vector<std::string> fields = fieldsOf(withoutComment(line));
  std::vector<double> numbers;
  for (const std::string& field : fields) {
    const std::optional<double> number = parseNumber(field);
    if (field.starts_with('#')) throw InputError(subject, excerpt(field) + " is a spreadsheet's error, not a number");
    if (!number) throw InputError(subject, excerpt(field) + " is not a number (a comment starts with #)");
    if (!isUsableCoordinate(*number)) throw InputError(subject, excerpt(field) + " is not a finite number in range");
    numbers.push_back(*number);
  }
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
  const Text text = decodeText(readFile(file));
  std::vector<Camera> cameras;
  std::string_view rest = text.utf8;
  for (std::size_t number = 1; !rest.empty(); ++number) {
    const std::string_view line = withoutComment(takeLine(rest));
    if (!fieldsOf(line).empty()) cameras.push_back(parseCamera(line, fmt::format("{}, line {}", file, number)));
  }
  if (cameras.empty()) throw InputError(file, "holds no camera; each line should read: ex ey ez tx ty tz fov");
  return cameras;
}

void writeCameraPath(const std::string& file, std::span<const Camera> cameras) {
  std::string text = "# ex ey ez tx ty tz fov\n";
  for (const Camera& camera : cameras) text += formatCamera(camera) + '\n';
  writeFileAtomically(file, text);
}

}  // namespace sightline
