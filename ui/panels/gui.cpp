#include "ui/panels/gui.h"

#include <backends/imgui_impl_opengl3.h>
#include <imgui.h>

#include <algorithm>
#include <utility>

#include "ui/panels/theme.h"

namespace sightline {
namespace {

using Kind = InputEvent::Kind;

void mapKeys(ImGuiIO& io) {
  const std::initializer_list<std::pair<ImGuiKey, Key>> keys{
      {ImGuiKey_LeftArrow, Key::Left}, {ImGuiKey_RightArrow, Key::Right},
      {ImGuiKey_UpArrow, Key::Up},     {ImGuiKey_DownArrow, Key::Down},
      {ImGuiKey_Home, Key::Home},      {ImGuiKey_End, Key::End},
      {ImGuiKey_Delete, Key::Delete},  {ImGuiKey_Backspace, Key::Backspace},
      {ImGuiKey_Enter, Key::Enter},    {ImGuiKey_Escape, Key::Escape},
      {ImGuiKey_A, keyOf('A')},        {ImGuiKey_C, keyOf('C')},
      {ImGuiKey_V, keyOf('V')},        {ImGuiKey_X, keyOf('X')},
      {ImGuiKey_Y, keyOf('Y')},        {ImGuiKey_Z, keyOf('Z')}};
  for (const auto& [theirs, ours] : keys) io.KeyMap[theirs] = static_cast<int>(ours);
}

void feed(ImGuiIO& io, const InputEvent& event) {
  io.KeyCtrl = event.control;
  io.KeyShift = event.shift;
  if (event.locates()) io.MousePos = {static_cast<float>(event.pointer.x), static_cast<float>(event.pointer.y)};
  if (event.presses() || event.kind == Kind::ButtonUp) io.MouseDown[event.primary ? 0 : 1] = event.presses();
  if (event.kind == Kind::KeyDown || event.kind == Kind::KeyUp)
    io.KeysDown[static_cast<int>(event.key)] = event.kind == Kind::KeyDown;
  if (event.kind == Kind::Text) io.AddInputCharactersUTF8(event.text.c_str());
  if (event.kind == Kind::Wheel) io.MouseWheel += static_cast<float>(event.notches);
  if (event.kind == Kind::FocusLost) {
    std::ranges::fill(io.KeysDown, false);
    std::ranges::fill(io.MouseDown, false);
  }
}

}  // namespace

Gui::Gui(Desktop& desktop) : desktop_(desktop), context_(ImGui::CreateContext()) {
  ImGuiIO& io = ImGui::GetIO();
  io.IniFilename = nullptr;
  io.ConfigInputTextCursorBlink = false;  // blinking would keep a still view busy
  mapKeys(io);
  connectClipboard();
  applyStyle();
}

Gui::~Gui() {
  if (painted_) ImGui_ImplOpenGL3_Shutdown();
  ImGui::DestroyContext(context_);
}

void Gui::connectClipboard() {
  ImGuiIO& io = ImGui::GetIO();
  io.ClipboardUserData = this;
  io.SetClipboardTextFn = [](void* self, const char* text) {
    static_cast<Gui*>(self)->desktop_.setClipboardText(text);
  };
  io.GetClipboardTextFn = [](void* self) {
    Gui& gui = *static_cast<Gui*>(self);
    gui.clipboard_ = gui.desktop_.clipboardText();
    return gui.clipboard_.c_str();
  };
}

Capture Gui::beginFrame(std::span<const InputEvent> events, const Target& target, double seconds) {
  if (target.pixelRatio != pixelRatio_) {
    pixelRatio_ = target.pixelRatio;
    loadFonts(pixelRatio_);
    fontsChanged_ = true;
  }
  ImGuiIO& io = ImGui::GetIO();
  io.DisplaySize = {static_cast<float>(target.width) / pixelRatio_, static_cast<float>(target.height) / pixelRatio_};
  io.DisplayFramebufferScale = {pixelRatio_, pixelRatio_};
  io.DeltaTime = std::max(static_cast<float>(seconds), 1e-4F);
  for (const InputEvent& event : events) feed(io, event);
  ImGui::NewFrame();

  typing_ = io.WantTextInput;
  return {io.WantCaptureMouse,
          typing_ || ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup),
          {io.DisplaySize.x, io.DisplaySize.y}};
}

bool Gui::busy() const { return typing_ && std::ranges::count(ImGui::GetIO().KeysDown, true) > 0; }

void Gui::endFrame() { ImGui::Render(); }

void Gui::paint() {
  if (!painted_) ImGui_ImplOpenGL3_Init("#version 330 core");
  if (painted_ && fontsChanged_) ImGui_ImplOpenGL3_DestroyDeviceObjects();
  ImGui_ImplOpenGL3_NewFrame();
  painted_ = true;
  // The frame in hand was laid out before the fonts had a texture.
  ImDrawData& drawing = *ImGui::GetDrawData();
  if (std::exchange(fontsChanged_, false))
    for (ImDrawList* list : std::span(drawing.CmdLists, drawing.CmdListsCount))
      for (ImDrawCmd& command : list->CmdBuffer) command.TextureId = ImGui::GetIO().Fonts->TexID;
  ImGui_ImplOpenGL3_RenderDrawData(&drawing);
}

}  // namespace sightline
