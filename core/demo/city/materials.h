#pragma once

#include "core/demo/kit/mesh_maker.h"
#include "core/scene/scene_builder.h"

/// The town has four materials, all white or grey, and takes its colours from the vertices. The first is plain.
namespace sightline::demo {

inline constexpr MaterialId kJoinery{1};
inline constexpr MaterialId kRoofTiles{2};
inline constexpr MaterialId kPavingStones{3};

inline Paint tiles(const Color& color) { return {color, kRoofTiles, 2.8F}; }
inline Paint stones(const Color& color, float stoneWidth) { return {color, kPavingStones, 8 * stoneWidth}; }

/// The pictures that stand side by side in the joinery's texture.
enum class Picture : std::uint8_t { Window, CurtainedWindow, PanelledWindow, Door, Shop, Shutter, Lancet, Clock };

struct Pane {
  Picture picture = Picture::Window;
  Color tint{1};
};

/// The corners go round from the bottom, starting with the two lower ones.
void addPane(MeshMaker& maker, const std::array<Vec3, 4>& corners, const Pane& pane);

void addTownMaterials(SceneDraft& draft);

}  // namespace sightline::demo
