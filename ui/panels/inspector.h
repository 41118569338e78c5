#pragma once

#include "ui/panels/object_finder.h"

namespace sightline {

/// Finds an object by name, and says why the selected one is drawn or culled. It fills the current window.
class Inspector {
 public:
  void show(Session& session, PanelState& panels);

 private:
  ObjectFinder finder_;
};

}  // namespace sightline
