#pragma once

#include <span>
#include <string_view>

#include "core/culling/trace.h"

namespace sightline {

struct OverlayKind {
  Overlay overlay;
  std::string_view name;  ///< as on the command line
  std::string_view summary;
  Role role;  ///< of most of its shapes
};

std::span<const OverlayKind> overlayKinds();
/// Throws `InputError` for a name that is not in the list.
Overlay overlayNamed(std::string_view name);

inline constexpr Vec3 kFrustumColor{0.35F, 0.95F, 1.0F};
inline constexpr Vec3 kWrongColor{1, 0, 0};

struct RoleStyle {
  Role role;
  std::string_view meaning;
  Vec3 color;  ///< sRGB, from 0 to 1
};

/// The colours stay apart for people with any of the common kinds of colour blindness.
std::span<const RoleStyle> roleStyles();
Vec3 colorOf(Role role);

}  // namespace sightline
