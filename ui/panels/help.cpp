#include <fmt/core.h>

#include "ui/panels/sections.h"
#include "ui/panels/widgets.h"

namespace sightline {
namespace {

constexpr float kHelpWidth = 530;
constexpr float kKeyColumn = 170;

void showKey(std::string_view input, std::string_view effect) { keyLine(input, effect, kKeyColumn); }

void showCullerKeys() {
  std::string keys;
  std::string names;
  for (std::size_t i = 0; i < cullerKinds().size(); ++i) {
    keys += fmt::format("{} ", i + 1);
    names += fmt::format("{}{}", i == 0 ? "" : ", ", cullerKinds()[i].name);
  }
  showKey(keys, "Switch the culler: " + names);
}

}  // namespace

void showHelp(bool& open) {
  const Card card("help", {.anchor = {0.5F, 0.5F}, .width = kHelpWidth});
  paragraph("Keys and mouse", kTextColor, titleFont());
  showKey("W A S D, arrows; Q, E", "Move; fly down, up. Hold Shift to go faster");
  showKey("Drag; wheel", "Look around; set the speed");
  showKey("Middle or Alt+drag", "Orbit the selection or the point; with Shift, pan");
  showKey("Ctrl+wheel", "Zoom towards the pointer");
  showKey("Home, O, Z", "Go home; frame everything; frame the selection");
  showKey("B, N", "Bookmark the view; next bookmark or camera");
  showKey("G", "Walk on the ground, or fly");
  showKey("Space, R", "Play or pause the tour, flight or path; record one");
  showKey("T", "Stop or start the traffic");
  ImGui::Separator();
  showCullerKeys();
  showKey("Click, Esc", "Select an object and explain it; let it go");
  showKey("Double click", "Fly to an object");
  showKey("Ctrl+F", "Find an object by name");
  showKey("X", "X-ray: culled objects as ghosts that you can click");
  showKey("F", "Freeze the culling camera, and fly round its view");
  showKey("C", "Check the frame, and paint wrong pixels red");
  showKey("M, Shift+M, I", "The map; a large one; an observer's inset");
  showKey("L, K", "Live plots; compare the cullers");
  ImGui::Separator();
  showKey("Ctrl+C, Ctrl+V", "Copy or paste the camera as a path line");
  showKey("Ctrl+O, drop a file", "Open a scene");
  showKey("F12, Shift+F12", "Save the finished picture; without the panels");
  showKey("P, H, Ctrl+Q", "Hide or show the panels; this help; quit");
  if (ImGui::Button("Close")) open = false;
}

}  // namespace sightline
