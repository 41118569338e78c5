#pragma once

#include <cstdint>

namespace sightline {

/// The pages of the left panel, and of the drawer along the bottom.
enum class Page : std::uint8_t { Camera, Overlays, Path, Bake };
enum class Drawer : std::uint8_t { Closed, Plots, Comparison };

/// How the panels are arranged. It is remembered from one start to the next.
struct Arrangement {
  bool panels = true;
  bool map = false;
  bool largeMap = false;
  bool inset = false;
  Page page = Page::Camera;
  Drawer drawer = Drawer::Closed;

  bool operator==(const Arrangement&) const = default;
};

struct PanelState : Arrangement {
  bool help = false;
  bool hint = false;
  bool focusSearch = false;  ///< until the inspector has done so

  void toggleLargeMap() {
    largeMap = !(map && largeMap);
    map = true;
  }
  void toggle(Drawer wanted) { drawer = drawer == wanted ? Drawer::Closed : wanted; }
};

}  // namespace sightline
