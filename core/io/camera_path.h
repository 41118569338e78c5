#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/geometry/camera.h"

namespace sightline {

/// Parses "ex ey ez tx ty tz fov". Throws `InputError` with `subject`, which says where the line came from.
Camera parseCamera(std::string_view line, const std::string& subject);
std::string formatCamera(const Camera& camera);

/// Reads at least one camera. Throws `InputError`, naming a bad line by its number.
std::vector<Camera> readCameraPath(const std::string& file);
/// Replaces the file in one step. Throws `InputError`.
void writeCameraPath(const std::string& file, std::span<const Camera> cameras);

}  // namespace sightline
