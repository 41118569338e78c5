#include "ui/errands.h"

namespace sightline {

void Errands::open(const SceneSource& source) const {
  leave([&session = session_, source] { session.open({.source = source}); });
}

void Errands::chooseScene() const {
  desktop_.chooseFile({.title = "Open a scene",
                       .filter = "Models (*.glb *.gltf *.obj *.fbx *.dae *.ply *.stl *.3ds *.ifc)",
                       .onChosen = [self = *this](const std::string& file) { self.open({file}); }});
}

void Errands::quit() const {
  leave([&desktop = desktop_] { desktop.quit(); });
}

void Errands::leave(std::function<void()> action) const {
  const bool loses =
      session_.current() && (session_.current()->pilot.recording() || session_.current()->pilot.hasUnsavedRecording());
  if (loses)
    panels_.unconfirmed = std::move(action);
  else
    action();
}

}  // namespace sightline
