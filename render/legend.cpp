#include "render/legend.h"

#include <algorithm>
#include <array>

#include "core/support/errors.h"

namespace sightline {
namespace {

constexpr std::array<OverlayKind, 10> kOverlays{{
    {Overlay::CulledBoxes, "culled-boxes", "Boxes round what is in the frustum but hidden", Role::Culled},
    {Overlay::Occluders, "occluders", "The surfaces that the culler uses to hide things", Role::Occluder},
    {Overlay::Cells, "cells", "The view cell that holds the camera, and those round it", Role::Active},
    {Overlay::DepthMap, "depth-map", "The cell's extended depth map, on its projection plane", Role::Context},
    {Overlay::Silhouettes, "silhouettes", "The edges at which an occluder's layers change", Role::Occluder},
    {Overlay::Outlines, "outlines", "The silhouette edges beyond which something may show", Role::Active},
    {Overlay::Belts, "belts", "The partly hidden faces; select an object to see its triangles", Role::Culled},
    {Overlay::Planes, "planes", "The planes at which visibility can change, by kind", Role::Context},
    {Overlay::Zone, "zone", "Sites, tangent segments, the visibility polygon and elementary steps", Role::Active},
    {Overlay::Witness, "witness", "A free line of sight to the selected object", Role::Selected},
}};

// From the palette of Okabe and Ito.
constexpr std::array<RoleStyle, 12> kRoles{{
    {Role::Context, "context", {0.93F, 0.93F, 0.93F}},
    {Role::Active, "in use now", {0.0F, 0.62F, 0.45F}},
    {Role::Culled, "culled", {0.84F, 0.37F, 0.0F}},
    {Role::Occluder, "occluder", {0.0F, 0.45F, 0.70F}},
    {Role::Selected, "selected", {0.94F, 0.89F, 0.26F}},
    {Role::Splitting, "splitting", {1.0F, 1.0F, 1.0F}},
    {Role::Sliding, "sliding", {0.34F, 0.71F, 0.91F}},
    {Role::Covering, "covering", {0.9F, 0.62F, 0.0F}},
    {Role::Piercing, "piercing", {0.8F, 0.47F, 0.65F}},
    {Role::Touch, "touch", {0.0F, 0.62F, 0.45F}},
    {Role::Site, "site", {0.0F, 0.0F, 0.0F}},
    {Role::Lagging, "lagging", {0.8F, 0.47F, 0.65F}},
}};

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

std::span<const RoleStyle> roleStyles() { return kRoles; }

Vec3 colorOf(Role role) { return std::ranges::find(kRoles, role, &RoleStyle::role)->color; }

}  // namespace sightline
