#include "ui/input/errands.h"

namespace sightline {

void Errands::open(const SceneSource& source) const {
  leave([&session = session_, source] { session.open({.source = source}); });
}

void Errands::chooseScene() const {
  desktop_.chooseFile({.title = "Open a scene",
                       .filter = "Models (*.glb *.gltf *.obj *.fbx *.dae *.ply *.stl *.3ds *.ifc *.json *.jsonl "
                                 "*.cityjson *.osm *.pbf *.osm.gz *.osm.bz2)",
                       .onChosen = [self = *this](const std::string& file) { self.open({file}); }});
}

void Errands::quit() const {
  leave([&desktop = desktop_] { desktop.quit(); });
}

void Errands::leave(std::function<void()> action) const {
  if (session_.current())
    session_.current()->pilot.track().afterConsent(std::move(action));
  else
    action();
}

}  // namespace sightline
