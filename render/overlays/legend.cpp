#include "render/overlays/legend.h"

#include <algorithm>
#include <array>

#include "core/support/errors.h"

namespace sightline {
namespace {

constexpr std::array<OverlayKind, 10> kOverlays{{
    {Overlay::CulledBoxes, "culled-boxes", "Boxes round what is in the frustum but hidden", ""},
    {Overlay::Occluders, "occluders", "The surfaces that the culler uses to hide things", "pvs, incremental or zone"},
    {Overlay::Cells, "cells", "The view cell that holds the camera, and those round it", "pvs"},
    {Overlay::DepthMap, "depth-map", "The cell's extended depth map, on its projection plane", "pvs"},
    {Overlay::Silhouettes, "silhouettes", "The edges at which an occluder's layers change", "incremental"},
    {Overlay::Outlines, "outlines", "The silhouette edges beyond which something may show", "incremental"},
    {Overlay::Belts, "belts", "The partly hidden faces; select an object to see its triangles", "incremental"},
    {Overlay::Planes, "planes", "The planes at which visibility can change, by kind", "incremental"},
    {Overlay::Zone, "zone", "Sites, tangent segments, the visibility polygon and elementary steps", "zone"},
    {Overlay::Witness, "witness", "A free line of sight to the selected object", ""},
}};

constexpr auto kLegends = std::to_array<LegendEntry>({
    {Overlay::CulledBoxes, Role::Culled, "hidden"},
    {Overlay::Occluders, Role::Occluder, "hides what is behind"},
    {Overlay::Cells, Role::Active, "the camera's cell"},
    {Overlay::Cells, Role::Context, "other cells"},
    {Overlay::DepthMap, Role::Occluder, "blocked (darker is nearer)"},
    {Overlay::DepthMap, Role::Context, "plane"},
    {Overlay::DepthMap, Role::Active, "cell"},
    {Overlay::DepthMap, Role::Selected, "the selection's projection"},
    {Overlay::Silhouettes, Role::Occluder, "silhouette edge"},
    {Overlay::Outlines, Role::Active, "outline"},
    {Overlay::Belts, Role::Culled, "face on a belt"},
    {Overlay::Planes, Role::Splitting, "splitting"},
    {Overlay::Planes, Role::Sliding, "sliding"},
    {Overlay::Planes, Role::Covering, "covering"},
    {Overlay::Planes, Role::Piercing, "piercing"},
    {Overlay::Planes, Role::Touch, "touch"},
    {Overlay::Zone, Role::Site, "site"},
    {Overlay::Zone, Role::Active, "lined up"},
    {Overlay::Zone, Role::Lagging, "lagging"},
    {Overlay::Zone, Role::Culled, "step"},
    {Overlay::Zone, Role::Occluder, "visibility polygon, spans"},
    {Overlay::Zone, Role::Selected, "on the ray"},
    {Overlay::Witness, Role::Active, "free line of sight"},
});

bool uses(const Trace& trace, Role role) {
  const auto hasRole = [&](const auto& shape) { return shape.role == role; };
  return std::ranges::any_of(trace.segments, hasRole) || std::ranges::any_of(trace.faces, hasRole) ||
         std::ranges::any_of(trace.cuboids, hasRole) || (role == Role::Occluder && !trace.pictures.empty());
}

}  // namespace

std::span<const OverlayKind> overlayKinds() { return kOverlays; }

Overlay overlayNamed(std::string_view name) {
  std::string known;
  for (const OverlayKind& kind : kOverlays) {
    if (kind.name == name) return kind.overlay;
    known += (known.empty() ? "" : ", ") + std::string(kind.name);
  }
  throw InputError("--overlay", "there is no overlay named '" + std::string(name) + "'; choose from " + known);
}

std::vector<LegendEntry> legendOf(Overlay overlay) {
  std::vector<LegendEntry> entries(kLegends.begin(), kLegends.end());
  std::erase_if(entries, [&](const LegendEntry& entry) { return entry.overlay != overlay; });
  return entries;
}

std::vector<LegendEntry> legendOf(Overlay overlay, const Trace& trace) {
  std::vector<LegendEntry> entries = legendOf(overlay);
  std::erase_if(entries, [&](const LegendEntry& entry) { return !uses(trace, entry.role); });
  return entries;
}

Vec3 colorOf(Role role) {
  switch (role) {
    case Role::Active:
    case Role::Touch:
      return {0.0F, 0.62F, 0.45F};
    case Role::Culled:
    case Role::Covering:
      return {0.84F, 0.37F, 0.0F};
    case Role::Occluder:
    case Role::Sliding:
      return {0.1F, 0.35F, 0.95F};
    case Role::Selected:
      return {0.98F, 0.88F, 0.1F};
    case Role::Lagging:
    case Role::Piercing:
      return {0.87F, 0.5F, 0.87F};
    default:
      return Vec3(0.93F);
  }
}

}  // namespace sightline
