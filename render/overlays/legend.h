#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "core/culling/trace.h"

namespace sightline {

struct OverlayKind {
  Overlay overlay;
  std::string_view name;  ///< as on the command line
  std::string_view summary;
  std::string_view cullers;  ///< those that have it, or nothing if all do
};

std::span<const OverlayKind> overlayKinds();
/// Throws `InputError` for a name that is not in the list.
Overlay overlayNamed(std::string_view name);

/// One line of an overlay's legend.
struct LegendEntry {
  Overlay overlay;
  Role role;
  std::string_view meaning;
};

/// What the colours mean in an overlay, in its own terms.
std::vector<LegendEntry> legendOf(Overlay overlay);
/// The entries of the colours that this trace of the overlay really uses.
std::vector<LegendEntry> legendOf(Overlay overlay, const Trace& trace);

/// sRGB, from 0 to 1. The colours of one overlay, the selection and the frustum stay apart for people with any of the
/// common kinds of colour blindness.
Vec3 colorOf(Role role);
inline constexpr Vec3 kFrustumColor{0.4F, 1.0F, 0.65F};
inline constexpr Vec3 kWrongColor{1, 0, 0};

}  // namespace sightline
