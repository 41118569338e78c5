#include "ui/panels/menu.h"

#include "core/demo/demos.h"
#include "core/support/path_names.h"
#include "ui/panels/path_section.h"
#include "ui/panels/widgets.h"
#include "ui/panels/wording.h"

namespace sightline {
namespace {

constexpr float kRecentWidth = 320;

/// A menu that lasts as long as this object, and that Esc closes.
class Menu {
 public:
  explicit Menu(const char* label, bool enabled = true) : open_(ImGui::BeginMenu(label, enabled)) {
    if (open_ && ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape))) ImGui::CloseCurrentPopup();
  }
  ~Menu() {
    if (open_) ImGui::EndMenu();
  }
  Menu(const Menu&) = delete;
  Menu& operator=(const Menu&) = delete;

  explicit operator bool() const { return open_; }

 private:
  bool open_;
};

void showDemos(const Errands& errands) {
  for (const Demo& demo : demos()) {
    const std::string name(demo.name);
    if (ImGui::MenuItem(name.c_str())) errands.open({name});
    tooltip(demo.summary);
  }
}

void showRecent(Session& session, const Errands& errands) {
  ImGui::Dummy({kRecentWidth, 0});
  int row = 0;
  for (const SceneSource& source : session.recent) {
    if (listRow(row++, fileNameOf(source.name), source.bbox ? "an area" : "")) errands.open(source);
    tooltip(onOneLine(source.name));
  }
  ImGui::Separator();
  if (ImGui::MenuItem("Forget these")) session.recent.clear();
}

std::optional<Screenshot> showFileMenu(Session& session, const Errands& errands) {
  if (ImGui::MenuItem("Open…", "Ctrl+O")) errands.chooseScene();
  if (const Menu menu("Demos"); menu) showDemos(errands);
  if (const Menu menu("Recent", !session.recent.empty()); menu) showRecent(session, errands);
  ImGui::Separator();
  std::optional<Screenshot> screenshot;
  if (ImGui::MenuItem("Screenshot", "F12")) screenshot = Screenshot::WithPanels;
  if (ImGui::MenuItem("Screenshot without panels", "Shift+F12")) screenshot = Screenshot::WithoutPanels;
  ImGui::Separator();
  if (ImGui::MenuItem("Quit", "Ctrl+Q")) errands.quit();
  return screenshot;
}

void showViewMenu(ViewerState& state, PanelState& panels) {
  ImGui::MenuItem("X-ray", "X", &state.xray);
  if (ImGui::MenuItem("Freeze culling", "F", state.frozen.has_value())) state.toggleFrozen();
  ImGui::MenuItem("Check pixels", "C", &state.checking);
  ImGui::Separator();
  ImGui::MenuItem("Map", "M", &panels.map);
  if (ImGui::MenuItem("Large map", "Shift+M", panels.map && panels.largeMap)) panels.toggleLargeMap();
  ImGui::MenuItem("Observer's inset", "I", &panels.inset);
  if (ImGui::MenuItem("Plots", "L", panels.drawer == Drawer::Plots)) panels.toggle(Drawer::Plots);
  if (ImGui::MenuItem("Compare the cullers", "K", panels.drawer == Drawer::Comparison))
    panels.toggle(Drawer::Comparison);
  ImGui::Separator();
  ImGui::MenuItem("Side panels", "P", &panels.panels);
}

void showPathMenu(Session& session, Desktop& desktop) {
  Pilot& pilot = session.current()->pilot;
  ImGui::MenuItem("Play", "Space", &session.state.touring);
  if (ImGui::MenuItem("Record", "R", pilot.recording())) pilot.toggleRecording(session.state);
  ImGui::Separator();
  if (ImGui::MenuItem("Load a path…")) loadPath(session, desktop);
  if (ImGui::MenuItem("Save the path…")) savePath(session, desktop);
}

}  // namespace

std::optional<Screenshot> showMenuBar(Session& session, PanelState& panels, Desktop& desktop) {
  if (!ImGui::BeginMainMenuBar()) return std::nullopt;
  const bool hasScene = session.current() != nullptr;
  std::optional<Screenshot> screenshot;
  if (const Menu menu("File"); menu) screenshot = showFileMenu(session, {session, desktop});
  if (const Menu menu("View", hasScene); menu) showViewMenu(session.state, panels);
  if (const Menu menu("Path", hasScene); menu) showPathMenu(session, desktop);
  if (const Menu menu("Help"); menu) {
    ImGui::MenuItem("Keys and mouse", "H", &panels.help);
    ImGui::MenuItem("First steps", nullptr, &panels.hint);
  }
  if (hasScene) {
    const Scene& scene = session.current()->scene();
    atRight(counted(scene.objects.size(), "object") + ", " + counted(scene.triangleCount, "triangle") + "  ");
  }
  ImGui::EndMainMenuBar();
  return screenshot;
}

}  // namespace sightline
