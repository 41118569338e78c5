#pragma once

#include <string>

#include "core/scene/ids.h"
#include "tests/support/scratch_folder.h"

/// A file for the viewer to open: seen from `kCamera`, a long terrace 20 m ahead hides a house, and a kiosk stands
/// behind the camera's back.
namespace sightline::test::street {

inline constexpr const char* kCamera = "0 1.7 10 0 1.7 0 60";
inline constexpr const char* kHouseName = "Дом %s ## <b>house</b>";
inline constexpr double kTerraceFront = -10;  ///< z

inline constexpr ObjectId kTerrace{1};
inline constexpr ObjectId kHouse{2};
inline constexpr ObjectId kKiosk{3};

/// Writes NAME.gltf, and returns its path.
std::string write(const ScratchFolder& folder, const std::string& name = "street",
                  const std::string& houseName = kHouseName);

}  // namespace sightline::test::street
